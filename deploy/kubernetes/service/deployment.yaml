apiVersion: apps/v1
kind: Deployment
metadata:
  name: hirka
spec: # the autoscaler sets the replicas
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  # Callers look a name up about every 30 s, so a new pod must be that old before the old one goes.
  minReadySeconds: 35
  template:
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35 # 5 s for the pod to leave its Services, then 20 s for running calls
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: hirka}
      containers:
        - name: hirka
          image: hirka:latest
          args:
            - serve
            - --grpc=0.0.0.0:7400
            - --http=0.0.0.0:7480
            - --callers=/etc/hirka/callers.yaml
            - --peer-token-file=/etc/hirka/peer.token
          env:
            - {name: GOMEMLIMIT, value: 800MiB}
          envFrom:
            - configMapRef: {name: hirka-telemetry, optional: true} # OTEL_* variables
          ports:
            - {name: grpc, containerPort: 7400}
            - {name: http, containerPort: 7480}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe: # one absent service must not take its callers out as well
            httpGet: {path: "/readyz?peers=skip", port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          lifecycle:
            preStop:
              sleep: {seconds: 5}
          resources: # the CPU limit also sets how many heavy calls run at once
            requests: {cpu: 250m, memory: 256Mi}
            limits: {cpu: "2", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /etc/hirka, readOnly: true}
      volumes:
        - name: secrets
          secret: {secretName: hirka}
