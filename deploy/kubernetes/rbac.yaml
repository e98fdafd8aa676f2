apiVersion: v1
kind: ServiceAccount
metadata: {name: gafaelfawr-operator}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: {name: gafaelfawr-operator}
rules:
  - apiGroups: [gafaelfawr.lsst.io]
    resources: [gafaelfawringresses, gafaelfawrservicetokens]
    verbs: [get, list, watch, patch]
  - apiGroups: [gafaelfawr.lsst.io]
    resources: [gafaelfawringresses/status, gafaelfawrservicetokens/status]
    verbs: [get, patch]
  # Needed to set blockOwnerDeletion.
  - apiGroups: [gafaelfawr.lsst.io]
    resources: [gafaelfawringresses/finalizers, gafaelfawrservicetokens/finalizers]
    verbs: [update]
  # Without list, watch and delete the operator still works, but repairs an edit only at its next check,
  # and cannot see that an Ingress written by hand takes a guarded route's requests.
  - apiGroups: [networking.k8s.io]
    resources: [ingresses]
    verbs: [get, list, watch, create, update, delete]
  - apiGroups: [""]
    resources: [secrets]
    verbs: [get, list, watch, create, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata: {name: gafaelfawr-operator}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: gafaelfawr-operator}
subjects: [{kind: ServiceAccount, name: gafaelfawr-operator}]
