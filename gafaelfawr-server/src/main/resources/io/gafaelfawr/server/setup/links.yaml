# There is no login provider, so people sign in by links that work once. The managed group Readers,
# which is kept in dataDir, grants read:all. Invite people on the page, or with:
#
#     gafaelfawr invite USERNAME --group Readers --config-path gafaelfawr.yaml
#
# docs/providers.md has what to add here for GitHub or OpenID Connect.
