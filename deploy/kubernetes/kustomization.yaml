apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - network-policy.yaml
images:
  # Name the image that you built from deploy/Dockerfile and pushed.
  - name: morozov
    newName: registry.example.org/morozov
    newTag: 0.3.0
