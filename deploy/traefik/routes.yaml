http:
  routers:
    # Gafaelfawr's public routes. /ingress, /health and /metrics are not among them.
    # A path with two dots in a row could lead out of its prefix, so it is left to the last router.
    gafaelfawr:
      rule: >-
        (Path(`/login`) || Path(`/logout`) || PathPrefix(`/auth/`)
        || Path(`/.well-known/openid-configuration`) || Path(`/.well-known/jwks.json`)
        || Path(`/.well-known/oauth-authorization-server`))
        && !PathRegexp(`(?i)(\.|%(25)*2e){2}`)
      service: gafaelfawr
    public:
      rule: PathPrefix(`/public/`) && !PathRegexp(`(?i)(\.|%(25)*2e){2}`)
      middlewares: [anonymous]
      service: application
    guarded:
      rule: PathPrefix(`/`)
      middlewares: [protect]
      service: application

  middlewares:
    # From: gafaelfawr proxy-config traefik --decision-port 8081 --scope read:all --service demo
    protect:
      forwardAuth:
        address: "http://127.0.0.1:8081/ingress/forward?scope=read:all&service=demo&login_redirect=true"
        trustForwardHeader: false
        authResponseHeaders: [Authorization, Cookie]
        authResponseHeadersRegex: "(?i)^X[^a-z0-9]Auth[^a-z0-9]Request[^a-z0-9]"
    # From: gafaelfawr proxy-config traefik --decision-port 8081 --anonymous
    anonymous:
      forwardAuth:
        address: "http://127.0.0.1:8081/ingress/forward/anonymous?satisfy=all"
        trustForwardHeader: false
        authResponseHeaders: [Authorization, Cookie]
        authResponseHeadersRegex: "(?i)^X[^a-z0-9]Auth[^a-z0-9]Request[^a-z0-9]"

  services:
    gafaelfawr:
      loadBalancer:
        servers: [{url: "http://127.0.0.1:8080"}]
    application:
      loadBalancer:
        servers: [{url: "http://127.0.0.1:3000"}]
