# Moves decisions to port 8081, which only the ingress controller may reach. It is not in the base,
# since the site's own baseInternalUrl must name that port too.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: gafaelfawr}
      spec:
        template:
          spec:
            containers:
              - name: server
                command: [gafaelfawr, run, --host, 0.0.0.0, --decision-host, 0.0.0.0, --decision-port, "8081"]
                ports: [{name: decisions, containerPort: 8081}]
                readinessProbe: {httpGet: {port: decisions}}
  - patch: |
      apiVersion: v1
      kind: Service
      metadata: {name: gafaelfawr}
      spec:
        ports: [{name: decisions, port: 8081, targetPort: decisions}]
  # A label of its own, since Prometheus has the one that opens port 8080.
  - target: {kind: NetworkPolicy, name: gafaelfawr}
    patch: |
      - op: add
        path: /spec/ingress/-
        value:
          from:
            - namespaceSelector:
                matchLabels: {gafaelfawr.lsst.io/controller: "true"}
              podSelector:
                matchLabels: {gafaelfawr.lsst.io/controller: "true"}
          ports: [{protocol: TCP, port: 8080}, {protocol: TCP, port: 8081}]
