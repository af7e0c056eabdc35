# ISOSTAT_TOKEN=... docker compose -f deploy/compose.yaml up --build
name: isostat

x-replica: &replica
  build: ..
  environment:
    ISOSTAT_TOKEN_FILE: /run/secrets/token
  secrets: [token]
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 15s

services:
  replica-1: *replica
  replica-2: *replica
  replica-3: *replica
  proxy:
    image: haproxy:lts-alpine
    environment:
      LISTEN: ":7461"
      REPLICA_1: replica-1:7461
      REPLICA_2: replica-2:7461
      REPLICA_3: replica-3:7461
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    ports:
      - "127.0.0.1:7461:7461"
    depends_on: [replica-1, replica-2, replica-3]
    restart: unless-stopped

secrets:
  token:
    environment: ISOSTAT_TOKEN
