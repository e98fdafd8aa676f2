# Replace this in an overlay. docs/configuration.md lists every setting.
baseUrl: https://data.example.org
# The port is 8081 in an overlay that has the component decision-port, as a new site should.
baseInternalUrl: http://gafaelfawr.gafaelfawr.svc.cluster.local:8080
databaseUrl: postgresql://gafaelfawr@postgres/gafaelfawr
redisPersistentUrl: redis://redis:6379/0
redisEphemeralUrl: redis://redis:6379/1
proxies: [10.0.0.0/8]
kubernetes: {controller: ingress-nginx}  # or traefik
