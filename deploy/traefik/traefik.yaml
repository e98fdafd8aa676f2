# A whole configuration for Traefik 3 that guards an application on port 3000. From this folder:
#
#     GAFAELFAWR_BASE_URL=http://127.0.0.1:8000 ../../gafaelfawr run --decision-port 8081
#     traefik --configFile=traefik.yaml
global:
  checkNewVersion: false
  sendAnonymousUsage: false
entryPoints:
  web:
    address: 127.0.0.1:8000
providers:
  file:
    filename: ./routes.yaml
