package io.gafaelfawr.account;

import io.gafaelfawr.account.internal.Aliases;
import io.gafaelfawr.account.internal.Sightings;
import io.gafaelfawr.account.internal.UserLifecycle;
import io.gafaelfawr.account.internal.UsernameOwners;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** Stops and restores accounts. Their tokens are kept, and work again when they are restored. */
public final class AccountService {
  private final AccountStore store;
  private final TokenService tokens;
  private final AdminActions actions;
  private final UserLifecycle lifecycle;
  private final Sightings sightings;
  private final Ambient ambient;
  private final UsernameOwners owners;
  private final Aliases aliases;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public AccountService(
      Ambient ambient,
      AccountStore store,
      TokenService tokens,
      AdminActions actions,
      UserLifecycle lifecycle,
      Sightings sightings,
      UsernameOwners owners,
      Aliases aliases) {
    this.owners = owners;
    this.aliases = aliases;
    this.sightings = sightings;
    this.lifecycle = lifecycle;
    this.store = store;
    this.tokens = tokens;
    this.actions = actions;
    this.ambient = ambient;
  }

  /** Returns an account. For another user's, needs {@code admin:token}. */
  public Account get(Caller caller, Username username) {
    if (!caller.is(username)) {
      caller.require(Scope.ADMIN_TOKEN);
    }
    return Futures.await(store.find(username));
  }

  /**
   * Returns whether anyone of this name has been seen: in a token, the history of tokens, a
   * binding, the list of administrators or the directory. While one of those cannot be read, it is
   * true.
   */
  public boolean isKnown(Username username) {
    return sightings.include(username);
  }

  /**
   * Returns, without blocking, the account of whoever holds a token: under impersonation, the
   * administrator's.
   */
  public CompletionStage<Account> behind(TokenData token) {
    return store.find(token.impersonator().orElse(token.username()));
  }

  /**
   * Replaces an account's state, under every username that its person holds. Needs {@code
   * admin:token}.
   */
  public void set(Caller caller, Username username, Account account) {
    caller.require(Scope.ADMIN_TOKEN);
    Action action =
        get(caller, username).frozen() == account.frozen()
            ? Action.EDIT_ACCOUNT
            : account.frozen() ? Action.FREEZE_ACCOUNT : Action.UNFREEZE_ACCOUNT;
    Optional<String> detail =
        Stream.of(account.reason(), account.expires().map(time -> "expires " + time))
            .flatMap(Optional::stream)
            .reduce((reason, expiry) -> reason + "; " + expiry);
    var others = new TreeSet<Username>();
    actions.perform(
        caller,
        action,
        Optional.of(username),
        detail,
        () -> {
          owners.hold(username);
          others.addAll(aliases.put(username, account));
        });
    aliases.drain(others);
  }

  /** Revokes all of a user's tokens. The owner may, with {@code user:token}. */
  public void revokeAllTokens(Caller caller, Username username) {
    tokens.revokeAll(caller, username);
    actions.note(caller.actor(), Action.REVOKE_ALL_TOKENS, username);
  }

  /**
   * Frees a username: revokes its tokens, and removes its account's state, its entry as an
   * administrator (never the last), its memberships and its binding. Its sign-in links, and those
   * that it made, lapse. History and allocated IDs stay. Needs {@code admin:token}.
   */
  public void deleteUser(Caller caller, Username username) {
    lifecycle.delete(caller, username);
  }

  /** Throws {@link RefusedException} if the account is frozen or has expired. */
  public void requireUsable(Username username) {
    Account account = Futures.await(store.find(username));
    if (!account.isUsableAt(ambient.now())) {
      throw RefusedException.denied(
          "The account "
              + username
              + (account.frozen() ? " is frozen." : " has expired.")
              + account.reason().map(reason -> " Reason: " + reason).orElse(""));
    }
  }

  boolean isUsable(Username username) {
    return Futures.await(store.find(username)).isUsableAt(ambient.now());
  }
}
