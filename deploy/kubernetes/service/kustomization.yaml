# What every Hirka service has. Each folder beside this one gives it a name and its arguments.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs: {app.kubernetes.io/name: hirka}
    includeSelectors: true
resources: [deployment.yaml, service.yaml, scaling.yaml]
