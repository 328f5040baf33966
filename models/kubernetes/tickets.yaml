# A small ticket shop: a proxy in front of an API, which uses a cache and a database and hands mail to a worker.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: web
  namespace: tickets
spec:
  replicas: 2
  selector:
    matchLabels: {app: web}
  template:
    metadata:
      labels: {app: web}
    spec:
      containers:
        - name: nginx
          image: nginx:1.27
          volumeMounts:
            - {name: config, mountPath: /etc/nginx/conf.d}
      volumes:
        - name: config
          configMap: {name: web}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: web
  namespace: tickets
data:
  default.conf: |
    server {
      listen 80;
      location /api/    { proxy_pass http://api:8080/; }
      location /search/ { proxy_pass http://search:8080/; }
    }
---
apiVersion: v1
kind: Service
metadata:
  name: web
  namespace: tickets
spec:
  type: LoadBalancer
  selector: {app: web}
  ports: [{port: 80}]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: api
  namespace: tickets
spec:
  selector:
    matchLabels: {app: api}
  template:
    metadata:
      labels: {app: api}
    spec:
      containers:
        - name: api
          image: example.com/tickets/api:2.4
          args: [--cache, "$(CACHE_HOST):6379"]
          env:
            - {name: CACHE_HOST, value: cache}
            - name: DB_PASSWORD
              valueFrom:
                secretKeyRef: {name: db, key: password}
            - {name: DB_URL, value: "postgres://api:$(DB_PASSWORD)@db-0.db.tickets.svc.cluster.local/tickets"}
---
apiVersion: v1
kind: Service
metadata:
  name: api
  namespace: tickets
spec:
  selector: {app: api}
  ports: [{port: 8080}]
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: api
  namespace: tickets
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: api}
  minReplicas: 2
  maxReplicas: 4
  behavior:
    scaleUp:
      policies: [{type: Pods, value: 1, periodSeconds: 600}]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: cache
  namespace: tickets
  annotations:
    utplan/risk: "false"
spec:
  selector:
    matchLabels: {app: cache}
  template:
    metadata:
      labels: {app: cache}
    spec:
      containers:
        - {name: redis, image: "redis:7"}
---
apiVersion: v1
kind: Service
metadata:
  name: cache
  namespace: tickets
spec:
  selector: {app: cache}
  ports: [{port: 6379}]
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: db
  namespace: tickets
  annotations:
    utplan/criticality: "5"
    utplan/risk: "true"
    utplan/snapshot: 8s
    utplan/clone: 1m30s
    utplan/relocation: 1s
    utplan/tolerance: 5s
    utplan/acceptable-outage: 2m
spec:
  serviceName: db
  selector:
    matchLabels: {app: db}
  template:
    metadata:
      labels: {app: db}
    spec:
      nodeSelector: {disk: ssd}
      tolerations:
        - {key: dedicated, value: storage, effect: NoSchedule}
      containers:
        - {name: postgres, image: "postgres:17"}
---
apiVersion: v1
kind: Service
metadata:
  name: db
  namespace: tickets
spec:
  clusterIP: None
  selector: {app: db}
  ports: [{port: 5432}]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: mailer
  namespace: tickets
spec:
  selector:
    matchLabels: {app: mailer}
  template:
    metadata:
      labels: {app: mailer}
    spec:
      containers:
        - {name: mailer, image: "example.com/tickets/mailer:1.1"}
---
apiVersion: v1
kind: Service
metadata:
  name: mailer
  namespace: tickets
spec:
  selector: {app: mailer}
  ports: [{port: 8025}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: mailer
  namespace: tickets
spec:
  podSelector:
    matchLabels: {app: mailer}
  ingress:
    - from:
        - podSelector:
            matchLabels: {app: api}
