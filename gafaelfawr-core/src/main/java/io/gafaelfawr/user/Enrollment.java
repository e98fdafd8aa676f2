package io.gafaelfawr.user;

import io.gafaelfawr.user.RosterStore.Listed;
import java.util.Map;
import java.util.Set;

/**
 * What the site's own registry says of a user at present.
 *
 * @param managed the managed groups that the user is in
 * @param taken the names of all managed groups
 * @param scopes what the user's managed and local groups grant
 */
record Enrollment(
    Contact contact, Map<GroupName, Listed> managed, Set<GroupName> taken, Scopes scopes) {
  static final Enrollment NONE = new Enrollment(Contact.NONE, Map.of(), Set.of(), Scopes.of());
}
