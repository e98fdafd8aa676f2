baseUrl: https://data.example.org
tokenLifetime: 36500d
impersonationLifetime: 36000d
allocateIds: true
initialAdmins: [root]
knownScopes:
  admin:token: Manage all tokens
  admin:userinfo: Look up users
  user:token: Manage one's own tokens
  read:all: Read
  write:all: Write
groupMapping:
  read:all: [science]
usernames: posix
oidcServer: {enabled: true, clientSuffix: .clients.a-rather-long-name.data.example.org}
