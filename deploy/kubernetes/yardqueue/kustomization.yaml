apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
nameSuffix: -yardqueue
labels:
  - pairs: {app.kubernetes.io/component: yardqueue}
    includeSelectors: true
patches:
  - target: {kind: Deployment}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "yardqueue"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--nats=nats://nats:4222"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--nats-replicas=3"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--nats-secret-file=/etc/hirka/nats.secret"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=trainsets=hirka-trainsets:7400"}
