apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: hirka
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: hirka}
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: AverageValue, averageValue: "1"}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hirka
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: hirka}
