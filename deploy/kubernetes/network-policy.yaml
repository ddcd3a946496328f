# Only silos have any use for the silo port. Mutual TLS guards it too.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: morozov
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: morozov
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: http
    - ports:
        - port: silo
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: morozov
