# Silos keep nothing on disk and find each other through the database, so they need no stable identity.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: morozov
spec:
  replicas: 3
  # A release that upgrades the database refuses to start beside silos of the earlier one.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/name: morozov
  template:
    metadata:
      labels:
        app.kubernetes.io/name: morozov
    spec:
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      # A service called morozov would add variables that look like our own MOROZOV_ settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: silo
          image: morozov
          args: [serve]
          env:
            - name: MOROZOV_DATABASE
              valueFrom:
                secretKeyRef: {name: morozov, key: database}
            - name: MOROZOV_TOKEN
              valueFrom:
                secretKeyRef: {name: morozov, key: token}
            - name: MOROZOV_ADVERTISED_ADDRESS
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            # With no CPU limit, a silo would otherwise start a worker for every core of its node.
            - name: MOROZOV_WORKERS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu}
          ports:
            - {name: http, containerPort: 5080}
            - {name: silo, containerPort: 11111}
          resources:
            requests: {cpu: "4", memory: 8Gi}
            limits: {memory: 8Gi}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          # Not /readyz: a restart does not mend a database that is down, and loses the silo's operators.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tmp
          emptyDir: {}
