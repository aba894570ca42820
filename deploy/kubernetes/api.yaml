# What callers and an ingress use. Through it the gateway answers for every service, by gRPC and by HTTP.
apiVersion: v1
kind: Service
metadata:
  name: api
spec:
  selector: {app.kubernetes.io/name: hirka, app.kubernetes.io/component: gateway}
  ports:
    - {name: grpc, port: 7400, targetPort: grpc, appProtocol: kubernetes.io/h2c}
    - {name: http, port: 7480, targetPort: http}
