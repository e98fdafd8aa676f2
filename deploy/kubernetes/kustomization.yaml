apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: gafaelfawr
resources: [crds.yaml, server.yaml, operator.yaml, rbac.yaml, cronjobs.yaml, network-policy.yaml]
configMapGenerator:
  - name: gafaelfawr
    files: [gafaelfawr.yaml]
