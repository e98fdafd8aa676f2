# Every object keeps unknown fields, for the operator to refuse. An API server would otherwise drop a
# misspelt restriction, and tell only the clients that ask it to be strict.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: gafaelfawringresses.gafaelfawr.lsst.io
spec:
  group: gafaelfawr.lsst.io
  scope: Namespaced
  names: {kind: GafaelfawrIngress, plural: gafaelfawringresses, singular: gafaelfawringress}
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources: {status: {}}
      additionalPrinterColumns:
        - {name: Succeeded, type: string, jsonPath: .status.create.status}
        - {name: Message, type: string, jsonPath: .status.create.message}
        - {name: Age, type: date, jsonPath: .metadata.creationTimestamp}
      schema:
        openAPIV3Schema:
          type: object
          x-kubernetes-preserve-unknown-fields: true
          required: [config, template]
          properties:
            status: {type: object, x-kubernetes-preserve-unknown-fields: true}
            config:
              type: object
              x-kubernetes-preserve-unknown-fields: true
              required: [scopes]
              properties:
                allowCookies: {type: boolean}
                allowOptions: {type: boolean}
                authCacheDuration: {type: string}
                authType: {type: string, enum: [any, basic, bearer]}
                baseUrl: {type: string, description: Ignored}
                delegate:
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                  properties:
                    notebook: {type: object, x-kubernetes-preserve-unknown-fields: true}
                    internal:
                      type: object
                      x-kubernetes-preserve-unknown-fields: true
                      required: [service]
                      properties:
                        service: {type: string}
                        scopes: {type: array, items: {type: string}}
                    minimumLifetime: {type: integer, minimum: 300}
                    useAuthorization: {type: boolean}
                loginRedirect: {type: boolean}
                onlyServices: {type: array, items: {type: string}}
                replace403: {type: boolean, description: Ignored}
                scopes:
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                  properties:
                    all: {type: array, items: {type: string}}
                    any: {type: array, items: {type: string}}
                    anonymous: {type: boolean}
                service: {type: string}
                userDomain: {type: boolean}
                username: {type: string}
            template:
              type: object
              x-kubernetes-preserve-unknown-fields: true
              required: [metadata, spec]
              properties:
                metadata:
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                  required: [name]
                  properties:
                    name: {type: string}
                    labels: {type: object, additionalProperties: {type: string}}
                    annotations: {type: object, additionalProperties: {type: string}}
                spec:
                  type: object
                  x-kubernetes-preserve-unknown-fields: true
                  required: [rules]
                  properties:
                    rules: {type: array, items: {type: object, x-kubernetes-preserve-unknown-fields: true}}
                    tls: {type: array, items: {type: object, x-kubernetes-preserve-unknown-fields: true}}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: gafaelfawrservicetokens.gafaelfawr.lsst.io
spec:
  group: gafaelfawr.lsst.io
  scope: Namespaced
  names: {kind: GafaelfawrServiceToken, plural: gafaelfawrservicetokens, singular: gafaelfawrservicetoken}
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources: {status: {}}
      additionalPrinterColumns:
        - {name: Succeeded, type: string, jsonPath: .status.create.status}
        - {name: Message, type: string, jsonPath: .status.create.message}
        - {name: Age, type: date, jsonPath: .metadata.creationTimestamp}
      schema:
        openAPIV3Schema:
          type: object
          x-kubernetes-preserve-unknown-fields: true
          required: [spec]
          properties:
            status: {type: object, x-kubernetes-preserve-unknown-fields: true}
            spec:
              type: object
              x-kubernetes-preserve-unknown-fields: true
              required: [service, scopes]
              properties:
                service: {type: string, pattern: "^bot-"}
                scopes: {type: array, items: {type: string}}
