# Groups of this site's own. To let someone in, add their username.
# A provider's group of the same name would count too. No username or GitHub team has this one.
localGroups:
  LocalReaders: [@ADMIN@]

# The groups that get each scope, local or the provider's. Someone in none of them cannot log in.
groupMapping:
  "read:all":
    - LocalReaders@TEAMS@
