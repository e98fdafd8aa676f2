# Traefik 3's whole configuration. From this folder: traefik --configFile=traefik.yaml
global:
  checkNewVersion: false
  sendAnonymousUsage: false
entryPoints:
  web:
    address: @LISTEN@
# Traefik reads this file a second time for the routes. Change the path if the file moves.
providers:
  file:
    filename: @FILE@
    watch: false
@CERTIFICATES@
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
    # Everything else goes to the application, if Gafaelfawr lets it pass.
    guarded:
      rule: PathPrefix(`/`)
      middlewares: [gafaelfawr]
      service: application

@MIDDLEWARES@

  services:
    gafaelfawr:
      loadBalancer:
        servers: [{url: "http://@GATEWAY@"}]
    application:
      loadBalancer:
        servers: [{url: "@APP@"}]
