# TLS on every port, between the services and in NATS. Name this folder among your overlay's components. The Secrets
# hirka and nats must then have what make-certificates adds to their folders.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: Deployment, labelSelector: app.kubernetes.io/name=hirka}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--tls-cert=/etc/hirka/tls.crt"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--tls-key=/etc/hirka/tls.key"}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--peer-ca=/etc/hirka/ca.crt"}
      - {op: add, path: /spec/template/spec/containers/0/startupProbe/httpGet/scheme, value: HTTPS}
      - {op: add, path: /spec/template/spec/containers/0/livenessProbe/httpGet/scheme, value: HTTPS}
      - {op: add, path: /spec/template/spec/containers/0/readinessProbe/httpGet/scheme, value: HTTPS}
  - target: {kind: Deployment, labelSelector: "app.kubernetes.io/component in (optimizer, yardqueue)"}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: "--nats-ca=/etc/hirka/ca.crt"}
  - target: {kind: Service, name: api|hirka-.*}
    patch: |
      - {op: replace, path: /spec/ports/0/appProtocol, value: https}
      - {op: add, path: /spec/ports/1/appProtocol, value: https}
  - target: {kind: StatefulSet, name: nats}
    patch: |
      - {op: test, path: /spec/template/spec/volumes/2/name, value: tls}
      - {op: replace, path: /spec/template/spec/volumes/2, value: {name: tls, secret: {secretName: nats}}}
