# Any silo can answer any request.
apiVersion: v1
kind: Service
metadata:
  name: morozov
spec:
  selector:
    app.kubernetes.io/name: morozov
  ports:
    - {name: http, port: 5080, targetPort: http}
