package io.gafaelfawr.account;

import com.google.common.collect.Sets;
import io.gafaelfawr.account.internal.LastAdmin;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Manages the administrators, whose sessions get {@code admin:token}. Where the store keeps no list
 * of them, listing, adding and removing are refused as not supported.
 */
public final class AdminService {
  private static final Logger logger = LoggerFactory.getLogger(AdminService.class);
  private static final String NO_LIST =
      "This site's database has the schema of release 16, which keeps no list of administrators. Only groupMapping grants admin:token";

  private final AdminStore store;
  private final AdminActions actions;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public AdminService(AdminStore store, AdminActions actions) {
    this.store = store;
    this.actions = actions;
  }

  public boolean isAdmin(Username username) {
    return store.list().contains(username);
  }

  /** Returns the administrators. Needs {@code admin:token}. */
  public List<Username> list(Caller caller) {
    caller.require(Scope.ADMIN_TOKEN);
    List<Username> admins = store.list();
    requireList();
    return admins;
  }

  /** Makes these users the administrators, if there are none. */
  public void addInitial(Collection<Username> usernames) {
    store.change(admins -> admins.isEmpty() ? Set.copyOf(usernames) : admins);
    if (!usernames.isEmpty() && !store.keepsList()) {
      logger.warn("initialAdmins is ignored. {}", NO_LIST);
    }
  }

  /**
   * Puts these users in the place of an administrator who only stood in for them, even if that
   * leaves none. Returns whether there was such an administrator.
   */
  public boolean replace(Username standIn, Collection<Username> successors) {
    if (!isAdmin(standIn)) {
      return false;
    }
    actions.perform(
        Caller.internal(),
        Action.REMOVE_ADMIN,
        Optional.of(standIn),
        Optional.empty(),
        () ->
            store.change(
                admins ->
                    Sets.union(Sets.difference(admins, Set.of(standIn)), Set.copyOf(successors))));
    return true;
  }

  /** Adds an administrator. A caller with a token must be one. */
  public void add(Caller caller, Username username) {
    change(
        caller,
        Action.ADD_ADMIN,
        username,
        admins -> {
          if (admins.contains(username)) {
            throw new RefusedException(
                RefusedException.Reason.DUPLICATE_ADMIN, username + " is already an administrator");
          }
          return Sets.union(admins, Set.of(username));
        });
  }

  /** Removes an administrator, but never the last. A caller with a token must be one. */
  public void remove(Caller caller, Username username) {
    change(
        caller,
        Action.REMOVE_ADMIN,
        username,
        admins -> {
          if (!admins.contains(username)) {
            throw RefusedException.notFound(username + " is not an administrator");
          }
          return LastAdmin.without(admins, username);
        });
  }

  private void requireList() {
    if (!store.keepsList()) {
      throw new RefusedException(RefusedException.Reason.NOT_SUPPORTED, NO_LIST);
    }
  }

  private void change(
      Caller caller, Action action, Username username, UnaryOperator<Set<Username>> change) {
    caller.require(Scope.ADMIN_TOKEN);
    actions.perform(
        caller,
        action,
        Optional.of(username),
        Optional.empty(),
        () ->
            store.change(
                admins -> {
                  requireList();
                  if (caller.token().isPresent() && admins.stream().noneMatch(caller::is)) {
                    throw RefusedException.denied(
                        "Only an administrator can change the administrators");
                  }
                  return change.apply(admins);
                }));
  }
}
