# Nothing reaches a pod unless a policy below lets it. Other namespaces are let in by their labels:
#
#   hirka/api: allowed      to the gateway
#   hirka/nats: allowed     to NATS, as a traffic-management system
#   hirka/metrics: allowed  to every /metrics, and to the monitoring port of NATS
#
# Outgoing traffic is left open, since only you know where your collector and identity provider are.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: closed
spec:
  podSelector: {}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: gateway
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: gateway}
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {hirka/api: allowed}
      ports: [{port: 7400}, {port: 7480}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: services
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: hirka}
  ingress:
    - from:
        - podSelector:
            matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [gateway, optimizer]}]
      ports: [{port: 7400}]
    - from:
        - namespaceSelector:
            matchLabels: {hirka/metrics: allowed}
      ports: [{port: 7480}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: trainsets
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/component: trainsets}
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/component: yardqueue}
      ports: [{port: 7400}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: nats}
  ingress:
    - from:
        - podSelector:
            matchExpressions: [{key: app.kubernetes.io/component, operator: In, values: [optimizer, yardqueue]}]
        - namespaceSelector:
            matchLabels: {hirka/nats: allowed}
      ports: [{port: 4222}]
    - from: # routes ask for no password, so this is all that guards them
        - podSelector:
            matchLabels: {app.kubernetes.io/name: nats}
      ports: [{port: 6222}]
    - from:
        - namespaceSelector:
            matchLabels: {hirka/metrics: allowed}
      ports: [{port: 8222}]
