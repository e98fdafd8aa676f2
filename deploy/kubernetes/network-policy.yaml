apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: gafaelfawr}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: gafaelfawr}
  policyTypes: [Ingress]
  ingress:
    - from:
        # A pod can give itself any label, but not its namespace.
        - namespaceSelector:
            matchLabels: {gafaelfawr.lsst.io/ingress: "true"}
          podSelector:
            matchLabels: {gafaelfawr.lsst.io/ingress: "true"}
      ports: [{protocol: TCP, port: 8080}]
