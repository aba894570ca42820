apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs: {app.kubernetes.io/name: nats}
    includeSelectors: true
resources: [statefulset.yaml, services.yaml]
configMapGenerator:
  - name: nats
    files: [nats.conf]
  - name: nats-plain # the component tls puts the Secret in its place
    literals: ["clients.conf=# no TLS", "routes.conf=# no TLS"]
