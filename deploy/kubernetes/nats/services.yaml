apiVersion: v1
kind: Service
metadata:
  name: nats
spec:
  ports: [{name: client, port: 4222}]
---
# The nodes must find each other before any of them can be ready.
apiVersion: v1
kind: Service
metadata:
  name: nats-routes
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  ports: [{name: routes, port: 6222}]
