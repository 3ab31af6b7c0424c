# Needs the secrets spdbench-database and spdbench-server, and for large checkpoints spdbench-files: see docs/cluster.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: spdbench-server
spec:
  replicas: 2
  # Servers of two releases must not share a database.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app: spdbench-server}
  template:
    metadata:
      labels: {app: spdbench-server}
    spec:
      # Service links would set variables named SPDBENCH_*.
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654}
      containers:
        - name: server
          image: spdbench-server
          args: [serve, --slots, "0", --auth, --urls, "http://0.0.0.0:5080", --address, $(POD_IP), --silo-port, "11111", --gateway-port, "30000", --certificates, /certificates, --log-format, json]
          env:
            - name: POD_IP
              valueFrom: {fieldRef: {fieldPath: status.podIP}}
            - name: SPDBENCH_DATABASE
              valueFrom: {secretKeyRef: {name: spdbench-database, key: connection}}
          # For --files s3://BUCKET/PREFIX: AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_REGION and perhaps AWS_ENDPOINT_URL.
          envFrom:
            - secretRef: {name: spdbench-files, optional: true}
          ports:
            - {name: http, containerPort: 5080}
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /healthz, port: http}
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 2Gi}
          volumeMounts:
            - {name: certificates, mountPath: /certificates, readOnly: true}
      volumes:
        - name: certificates
          secret: {secretName: spdbench-server}
---
apiVersion: v1
kind: Service
metadata:
  name: spdbench
spec:
  selector: {app: spdbench-server}
  # An open page lives on one server. An Ingress goes round this, and has its own affinity.
  sessionAffinity: ClientIP
  ports:
    - {name: http, port: 80, targetPort: http}
---
# Headless, so that workers see each server's own address.
apiVersion: v1
kind: Service
metadata:
  name: spdbench-gateway
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: spdbench-server}
  ports:
    - {name: gateway, port: 30000}
