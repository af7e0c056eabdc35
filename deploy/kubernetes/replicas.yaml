# A StatefulSet only for its stable names, which the proxy lists. The replicas store nothing.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: isostat
spec:
  serviceName: isostat-replicas
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app: isostat }
  template:
    metadata:
      labels: { app: isostat }
    spec:
      automountServiceAccountToken: false
      # Or the Service named isostat would fill the environment with ISOSTAT_ variables.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: isostat
          image: isostat
          env:
            - { name: ISOSTAT_TOKEN_FILE, value: /run/secrets/isostat/token }
            # Keep this in step with the memory: see docs/operations.md.
            - { name: ISOSTAT_MAX_TOTAL_ROWS, value: "4000000" }
          ports:
            - { name: http, containerPort: 7461 }
          readinessProbe:
            httpGet: { path: /healthz, port: http }
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: "1", memory: 4Gi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: token, mountPath: /run/secrets/isostat, readOnly: true }
      volumes:
        - name: token
          secret: { secretName: isostat }
---
apiVersion: v1
kind: Service
metadata:
  name: isostat-replicas
spec:
  clusterIP: None
  selector: { app: isostat }
  ports:
    - { name: http, port: 7461 }
