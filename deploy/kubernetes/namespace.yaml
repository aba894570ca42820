apiVersion: v1
kind: Namespace
metadata:
  name: hirka
  labels:
    pod-security.kubernetes.io/enforce: restricted
