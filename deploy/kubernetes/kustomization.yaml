# Hirka on Kubernetes, with a NATS cluster of three. docs/operations.md is the guide, and says how to
# make the two Secrets. Put your own images and settings in an overlay that names this folder.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hirka
labels:
  - pairs: {app.kubernetes.io/part-of: hirka}
    includeTemplates: true
resources:
  - namespace.yaml
  - api.yaml
  - network.yaml
  - nats
  - gateway
  - humpsim
  - optimizer
  - quarry
  - trainsets
  - yardqueue
