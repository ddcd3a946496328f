# The token guards HTTP, but not the silo port, so only silos may reach that.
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
