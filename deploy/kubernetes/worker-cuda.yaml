# Needs the secret spdbench-worker: see docs/cluster.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: spdbench-worker-cuda
spec:
  replicas: 1
  selector:
    matchLabels: {app: spdbench-worker-cuda}
  template:
    metadata:
      labels: {app: spdbench-worker-cuda}
    spec:
      # Change it together with --grace.
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654}
      containers:
        - name: worker
          image: spdbench-worker-cuda
          args: [worker, --gateway, "spdbench-gateway:30000", --certificates, /certificates, --log-format, json, --grace, 60s, --slots, "2", --device, "cuda:0"]
          resources:
            requests: {cpu: "2", memory: 16Gi, nvidia.com/gpu: 1}
            limits: {memory: 16Gi, nvidia.com/gpu: 1}
          volumeMounts:
            - {name: certificates, mountPath: /certificates, readOnly: true}
      volumes:
        - name: certificates
          secret: {secretName: spdbench-worker}
