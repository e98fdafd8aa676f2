# Only someone whose groups grant a scope can log in. The managed group Readers, which is kept in
# dataDir, grants read:all. Add people to it on the page, or with:
#
#     gafaelfawr groups add Readers USERNAME --config-path gafaelfawr.yaml

# Whoever is refused for want of a group is listed, for an administrator to admit.
accessRequests: true

# The provider's groups that get each scope.
@MAPPING@
