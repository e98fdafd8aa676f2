package io.gafaelfawr.people;

import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.internal.UsernameOwners;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.people.internal.Arrivals;
import io.gafaelfawr.people.internal.Memberships;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Optional;

/** Reviews the logins that were refused for want of a group. Calls block. */
public final class AccessRequestService {
  private final Memberships memberships;
  private final Arrivals arrivals;
  private final UsernameOwners owners;
  private final RequestStore store;
  private final AdminService admins;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public AccessRequestService(
      Memberships memberships, Arrivals arrivals, UsernameOwners owners, AdminService admins) {
    this.admins = admins;
    this.memberships = memberships;
    this.arrivals = arrivals;
    this.owners = owners;
    this.store = memberships.persons().roster().stores().requests();
  }

  /** Returns whether the site keeps such logins. */
  public boolean isEnabled() {
    return arrivals.keepsRequests();
  }

  /** Returns the requests of the last 30 days, the newest first. Needs {@code admin:token}. */
  public History<Applicant> list(Caller caller) {
    caller.require(Scope.ADMIN_TOKEN);
    return History.of(store.all(), HistoryFilter.ALL.since(arrivals.oldestRequest()));
  }

  /**
   * Puts an applicant in a managed group. Where usernames are bound, the name becomes that very
   * account's. Whoever may add a member to the group may.
   */
  public void admit(Caller caller, Username username, GroupName group) {
    // A further name of a known account gets its UID here, since that may need the allocator.
    Optional<Username> uidSource =
        arrivals
            .request(username)
            .flatMap(Applicant::binding)
            .flatMap(account -> owners.uidSource(username, account));
    memberships.put(
        caller,
        Action.ADMIT_REQUEST,
        group,
        username,
        Optional.empty(),
        () -> {
          if (!caller.has(Scope.ADMIN_TOKEN) && admins.isAdmin(username)) {
            throw RefusedException.denied(
                "Only an administrator can admit someone to an administrator's name");
          }
          Applicant applicant = take(username);
          Optional<Binding> account = applicant.binding();
          account.ifPresent(who -> owners.claim(username, who, uidSource));
          Person person =
              memberships
                  .persons()
                  .enroll(username, account.map(owners::namesOf).orElse(List.of()));
          arrivals.mailAdmission(applicant, group, caller.actor());
          return person;
        });
  }

  /** Drops a request. Its person can ask again by logging in. Needs {@code admin:token}. */
  public void dismiss(Caller caller, Username username) {
    caller.require(Scope.ADMIN_TOKEN);
    memberships
        .actions()
        .perform(
            caller,
            Action.DISMISS_REQUEST,
            Optional.of(username),
            Optional.empty(),
            () -> take(username));
  }

  private Applicant take(Username username) {
    Applicant applicant =
        arrivals
            .request(username)
            .orElseThrow(() -> RefusedException.notFound(username + " has not asked for access"));
    store.remove(username);
    return applicant;
  }
}
