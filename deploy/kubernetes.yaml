# Set `image` to where you pushed the image, and put a gateway in front of the Service.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: menu-planner
spec:
  # The autoscaler owns `replicas`.
  selector:
    matchLabels: {app: menu-planner}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app: menu-planner}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      # Above the drain delay plus the 31 s that requests in flight may take.
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: menu-planner
          image: menu-planner:0.7.0
          ports:
            - {name: http, containerPort: 8080}
          env:
            # Time for gateways to learn that the pod is leaving.
            - {name: MENU_DRAIN_DELAY_MS, value: "10000"}
            - {name: MENU_MAX_QUEUE, value: "32"}
            - {name: MENU_LOG_FORMAT, value: json}
          resources:
            # The CPU limit sets the number of workers, and the memory must follow it and the queue.
            # This is the sizing in docs/operations.md, with 1,400 connections.
            requests: {cpu: "1", memory: 1536Mi}
            limits: {cpu: "2", memory: 1536Mi}
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 3
            # With every worker busy, the CPU limit can pause the whole process.
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 3
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: menu-planner
spec:
  selector: {app: menu-planner}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: menu-planner
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: menu-planner}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 80}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: menu-planner
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: menu-planner}
