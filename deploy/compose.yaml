# One server, PostgreSQL and workers on one host. See docs/cluster.md for the three commands that start it.
name: spdbench

x-node: &node
  restart: unless-stopped
  stop_grace_period: 30s
  init: true

x-worker: &worker
  <<: *node
  depends_on: [server]
  secrets:
    - {source: ca, target: /certificates/ca.crt}
    - {source: worker-certificate, target: /certificates/worker.crt}
    - {source: worker-key, target: /certificates/worker.key}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: spdbench
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in deploy/.env}
    volumes: [postgres:/var/lib/postgresql/data]
    networks: [database]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, spdbench]
      interval: 2s
      retries: 30

  server:
    <<: *node
    build: {context: .., dockerfile: deploy/Dockerfile, target: server}
    command: [serve, --slots, "0", --auth, --urls, "http://0.0.0.0:5080", --address, gateway, --silo-port, "11111", --gateway-port, "30000", --certificates, /certificates, --files, /home/app/spdbench/files, --log-format, json]
    environment:
      SPDBENCH_DATABASE: Host=postgres;Database=spdbench;Username=spdbench;Password=${POSTGRES_PASSWORD}
    depends_on:
      postgres: {condition: service_healthy}
    ports: ["127.0.0.1:5080:5080"]
    networks:
      default: {aliases: [gateway]}
      database: {}
    volumes: [server:/home/app/spdbench]
    secrets:
      - {source: ca, target: /certificates/ca.crt}
      - {source: server-certificate, target: /certificates/server.crt}
      - {source: server-key, target: /certificates/server.key}

  worker:
    <<: *worker
    build: {context: .., dockerfile: deploy/Dockerfile, target: worker}
    command: [worker, --gateway, "gateway:30000", --certificates, /certificates, --log-format, json]

  worker-cuda:
    <<: *worker
    profiles: [cuda]
    build: {context: .., dockerfile: deploy/Dockerfile, target: worker-cuda}
    command: [worker, --gateway, "gateway:30000", --certificates, /certificates, --log-format, json, --device, "cuda:0", --slots, "2"]
    deploy:
      resources:
        reservations:
          devices: [{driver: nvidia, count: 1, capabilities: [gpu]}]

networks:
  database: {internal: true}

volumes:
  postgres: {}
  server: {}

secrets:
  ca: {file: certificates/ca.crt}
  server-certificate: {file: certificates/server.crt}
  server-key: {file: certificates/server.key}
  worker-certificate: {file: certificates/worker.crt}
  worker-key: {file: certificates/worker.key}
