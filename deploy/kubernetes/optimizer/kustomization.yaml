apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
nameSuffix: -optimizer
labels:
  - pairs: {app.kubernetes.io/component: optimizer}
    includeSelectors: true
patches:
  - target: {kind: Deployment}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "optimizer"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--nats=nats://nats:4222"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--nats-replicas=3"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--nats-secret-file=/etc/hirka/nats.secret"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=humpsim=hirka-humpsim:7400"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=quarry=hirka-quarry:7400"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=trainsets=hirka-trainsets:7400"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=yardqueue=hirka-yardqueue:7400"}
