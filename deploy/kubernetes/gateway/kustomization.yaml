apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../service]
nameSuffix: -gateway
labels:
  - pairs: {app.kubernetes.io/component: gateway}
    includeSelectors: true
patches:
  - target: {kind: Deployment}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "gateway"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=humpsim=hirka-humpsim:7400"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=optimizer=hirka-optimizer:7400"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=quarry=hirka-quarry:7400"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=trainsets=hirka-trainsets:7400"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer=yardqueue=hirka-yardqueue:7400"}
