package io.gafaelfawr.people;

import io.gafaelfawr.user.RosterStore;

/** The ports for people and managed groups. */
public record PeopleStores(
    PersonStore people,
    GroupStore groups,
    MembershipStore memberships,
    RequestStore requests,
    LoginStore logins,
    RosterStore roster) {}
