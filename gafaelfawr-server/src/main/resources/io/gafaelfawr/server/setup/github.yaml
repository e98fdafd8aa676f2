# People log in at GitHub.
github:
  clientId: @CLIENT_ID@
  # Relative to this file. GAFAELFAWR_GITHUB_CLIENT_SECRET wins over it.
  clientSecretFile: client-secret
  # Anyone can found an organization, so let only your own organizations' teams count.
  @ORGANIZATIONS@
