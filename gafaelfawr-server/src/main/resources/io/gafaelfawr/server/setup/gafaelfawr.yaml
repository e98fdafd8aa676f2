# Gafaelfawr's settings. docs/configuration.md lists them all, and this checks them:
#
#     gafaelfawr check-config --config-path gafaelfawr.yaml

# The address that browsers use. The proxy's configuration has it too.
baseUrl: @URL@

# The folder for the site's state, relative to this file. Back it up, and keep it private.
dataDir: data

# Used only while the site has no administrators.
initialAdmins: [@ADMIN@]

# strict allows lower-case letters, digits and dashes in a username; posix also "." and "_".
usernames: @USERNAMES@

# A scope is a permission. The proxy lets through only those who have read:all.
knownScopes:
  "read:all": Use the application
  "user:token": Manage your own tokens
  "admin:token": Manage any token
  "admin:userinfo": See any user

# Applications and command lines can log people in here, by OpenID Connect. The signing key is kept
# in dataDir. "gafaelfawr clients add" registers an application.
oidcServer:
  enabled: true
  clients:
    # A program on any machine shows a code, which its user confirms in a browser.
    - id: cli
      description: Command line
      public: true
      grant_types: ["urn:ietf:params:oauth:grant-type:device_code", refresh_token]
      # What its tokens may carry. Add your own scopes, but none that administers or makes tokens.
      scopes: ["read:all"]

@LOGIN@
