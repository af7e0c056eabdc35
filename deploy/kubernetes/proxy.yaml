apiVersion: apps/v1
kind: Deployment
metadata:
  name: isostat-proxy
spec:
  # It remembers where each shared document is. Two would have to share that table, in a `peers` section.
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: isostat-proxy }
  template:
    metadata:
      labels: { app: isostat-proxy }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 99
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: haproxy
          image: haproxy:lts-alpine
          env:
            - name: NAMESPACE
              valueFrom:
                fieldRef: { fieldPath: metadata.namespace }
            - { name: LISTEN, value: ":7461" }
            # HAProxy's resolver has no search path, so the names are given in full.
            - { name: REPLICA_1, value: "isostat-0.isostat-replicas.$(NAMESPACE).svc.cluster.local:7461" }
            - { name: REPLICA_2, value: "isostat-1.isostat-replicas.$(NAMESPACE).svc.cluster.local:7461" }
            - { name: REPLICA_3, value: "isostat-2.isostat-replicas.$(NAMESPACE).svc.cluster.local:7461" }
          ports:
            - { name: http, containerPort: 7461 }
          readinessProbe:
            httpGet: { path: /healthz, port: http }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 256Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /usr/local/etc/haproxy, readOnly: true }
      volumes:
        - name: config
          configMap: { name: isostat-proxy }
---
apiVersion: v1
kind: Service
metadata:
  name: isostat
spec:
  selector: { app: isostat-proxy }
  ports:
    - { name: http, port: 7461 }
