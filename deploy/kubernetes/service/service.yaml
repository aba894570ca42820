# Headless, so that the name has an address for each pod and gRPC spreads its calls over them.
apiVersion: v1
kind: Service
metadata:
  name: hirka
spec:
  clusterIP: None
  ports:
    - {name: grpc, port: 7400, targetPort: grpc, appProtocol: kubernetes.io/h2c}
    - {name: http, port: 7480, targetPort: http}
