# For ingress-nginx. Put in your own host name and certificate, and give the servers that name with --allowed-hosts.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: spdbench
  annotations:
    # An open page lives on one server, and so does an upload that is to go on.
    nginx.ingress.kubernetes.io/affinity: cookie
    nginx.ingress.kubernetes.io/affinity-mode: persistent
    nginx.ingress.kubernetes.io/session-cookie-name: spdbench_server
    # Data sets are streamed, and the server has its own limits.
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
spec:
  ingressClassName: nginx
  tls:
    - {hosts: [spdbench.example.org], secretName: spdbench-tls}
  rules:
    - host: spdbench.example.org
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: {name: spdbench, port: {name: http}}
