package io.gafaelfawr.people.internal;

import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.notice.internal.Mailroom;
import io.gafaelfawr.people.AccessRequestService;
import io.gafaelfawr.people.GroupService;
import io.gafaelfawr.people.PeopleService;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.internal.UserParts;
import java.util.Optional;

/** This package's parts, wired together. The services are absent if the storage keeps no people. */
public record PeopleParts(Arrivals arrivals, Reminders reminders, Optional<Services> services) {
  /** The services. */
  public record Services(
      PeopleService people, GroupService groups, AccessRequestService requests) {}

  /** Returns the part that deleting and renaming must reach, which is wired before the rest. */
  public static Persons persons(PeopleStores stores, TokenParts tokens) {
    return new Persons(new Roster(tokens.ambient(), stores, tokens.catalog()));
  }

  public static PeopleParts of(
      boolean keepsRequests,
      Optional<Persons> persons,
      TokenParts tokens,
      UserParts users,
      AccountParts accounts,
      Mailroom mail) {
    var arrivals =
        new Arrivals(
            persons, accounts.owners(), accounts.ports().admins(), tokens, mail, keepsRequests);
    return new PeopleParts(
        arrivals,
        new Reminders(mail, tokens, accounts.ports().accounts(), persons),
        persons.map(
            all -> {
              var memberships =
                  new Memberships(
                      all,
                      new Ownership(all, users.service(), users.claims().mapping()),
                      accounts.lifecycle().actions());
              return new Services(
                  new PeopleService(all, accounts.lifecycle(), arrivals, users.ids()),
                  new GroupService(memberships, tokens.service(), users.ids()),
                  new AccessRequestService(
                      memberships, arrivals, accounts.owners(), accounts.admins()));
            }));
  }

  /** Returns the services, or refuses. */
  public Services require() {
    return services.orElseThrow(
        () ->
            new RefusedException(
                RefusedException.Reason.NOT_SUPPORTED,
                "This site's storage keeps no people or managed groups"));
  }
}
