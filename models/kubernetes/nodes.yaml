# The cluster, as "kubectl get nodes -o yaml" lists it, cut down to the fields that matter.
apiVersion: v1
kind: List
items:
  - apiVersion: v1
    kind: Node
    metadata:
      name: east-1
      labels: {topology.kubernetes.io/zone: east}
  - apiVersion: v1
    kind: Node
    metadata:
      name: east-2
      labels: {topology.kubernetes.io/zone: east}
  - apiVersion: v1
    kind: Node
    metadata:
      name: east-store
      labels: {topology.kubernetes.io/zone: east, disk: ssd}
    spec:
      taints: [{key: dedicated, value: storage, effect: NoSchedule}]
  - apiVersion: v1
    kind: Node
    metadata:
      name: west-1
      labels: {topology.kubernetes.io/zone: west}
  - apiVersion: v1
    kind: Node
    metadata:
      name: west-2
      labels: {topology.kubernetes.io/zone: west}
  - apiVersion: v1
    kind: Node
    metadata:
      name: west-store
      labels: {topology.kubernetes.io/zone: west, disk: ssd}
    spec:
      taints: [{key: dedicated, value: storage, effect: NoSchedule}]
