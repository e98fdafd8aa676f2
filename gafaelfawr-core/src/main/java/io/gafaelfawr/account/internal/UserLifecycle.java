package io.gafaelfawr.account.internal;

import com.google.common.collect.Lists;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.util.List;
import java.util.Optional;

/**
 * Deletes and renames users: the one place from which everything under a name is reached. The name
 * changes hands last, so that wherever a crash falls, a newcomer gets none of its rights. Running
 * either again finishes the work.
 */
public record UserLifecycle(
    TokenParts tokens,
    AdminActions actions,
    AccountPorts ports,
    UsernameOwners owners,
    List<Holding> holdings) {

  public void delete(Caller caller, Username username) {
    caller.require(Scope.ADMIN_TOKEN);
    Optional<Username> user = Optional.of(username);
    if (ports.admins().list().contains(username)) {
      actions.perform(
          caller,
          Action.REMOVE_ADMIN,
          user,
          Optional.empty(),
          () -> ports.admins().change(all -> LastAdmin.without(all, username)));
    }
    // The caller is not confirmed after this, since their own token may be among those to go.
    actions.perform(
        caller,
        Action.DELETE_USER,
        user,
        Optional.empty(),
        () -> {
          owners.hold(username);
          renew(username);
        });
    withNoTokens(
        List.of(username),
        caller.actor(),
        () -> holdings.forEach(holding -> holding.release(username)));
  }

  /**
   * Moves all that a user has to an unused name, or to another of their own, and revokes the tokens
   * of both.
   */
  public void rename(Caller caller, Username from, Username to) {
    owners.hold(from);
    tokens.lock().holding(caller, Optional.of(from), unused -> requireFree(to, from));
    withNoTokens(
        List.of(from, to),
        caller.actor(),
        () -> {
          requireFree(to, from);
          holdings.forEach(holding -> holding.move(from, to));
          actions.note(caller.actor(), Action.RENAME_USER, from, Optional.of(to.value()));
        });
    // Only now, so that a rename that fails leaves no account thawed.
    ports.accounts().put(from, Account.OPEN);
  }

  private Username requireFree(Username name, Username from) {
    if (name.equals(from) || holdings.stream().anyMatch(holding -> holding.occupies(name, from))) {
      throw taken(name);
    }
    return name;
  }

  public static RefusedException taken(Username name) {
    return new RefusedException(
        RefusedException.Reason.NAME_TAKEN,
        "The username " + name + " is in use, or was. Deleting that user frees it");
  }

  /**
   * Runs work that takes the first name from its holder. A login lists its session under the same
   * locks, so none can slip in between.
   */
  private void withNoTokens(List<Username> names, Actor actor, Runnable work) {
    TokenCatalog catalog = tokens.catalog();
    boolean done;
    do {
      // Oldest first, so that a parent takes its children with it.
      names.forEach(
          name ->
              Lists.reverse(catalog.list(name))
                  .forEach(token -> tokens.sessions().revoke(token.summary().key(), actor)));
      done =
          tokens
              .lock()
              .holdingAll(
                  names,
                  unused -> {
                    if (names.stream().anyMatch(name -> !catalog.list(name).isEmpty())) {
                      return false;
                    }
                    names.forEach(this::renew);
                    work.run();
                    tokens.stamps().noteFreed(names.get(0));
                    return true;
                  });
    } while (!done);
    // Another replica may have cached a name's UID again before the commit.
    names.forEach(this::renew);
  }

  private void renew(Username name) {
    tokens.stamps().renew(Stamps.of(name));
  }
}
