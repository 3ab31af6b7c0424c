# Needs the secret spdbench-worker: see docs/cluster.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: spdbench-worker
spec:
  replicas: 2
  selector:
    matchLabels: {app: spdbench-worker}
  template:
    metadata:
      labels: {app: spdbench-worker}
    spec:
      # Change it together with --grace.
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654}
      containers:
        - name: worker
          image: spdbench-worker
          args: [worker, --gateway, "spdbench-gateway:30000", --certificates, /certificates, --log-format, json, --grace, 60s, --slots, "4"]
          resources:
            requests: {cpu: "4", memory: 8Gi}
            limits: {memory: 8Gi}
          volumeMounts:
            - {name: certificates, mountPath: /certificates, readOnly: true}
      volumes:
        - name: certificates
          secret: {secretName: spdbench-worker}
