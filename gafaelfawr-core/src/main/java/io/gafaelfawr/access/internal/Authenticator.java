package io.gafaelfawr.access.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.Decision.Allowed;
import io.gafaelfawr.access.Decision.Denied;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.history.internal.UsageRecorder;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;

/** Finds out whose credentials these are, and whether their account may be used. */
public final class Authenticator {
  private static final CompletionStage<Decision> INVALID =
      completedFuture(Denied.because(Reason.INVALID_TOKEN));

  private final TokenService tokens;
  private final AccountStore accounts;
  private final BiConsumer<TokenData, Optional<InetAddress>> usage;
  private final ScopeCheck scopeCheck;
  private final Ambient ambient;

  public Authenticator(
      Ambient ambient,
      TokenService tokens,
      AccountStore accounts,
      UsageRecorder usage,
      ScopeCheck scopeCheck) {
    this(ambient, tokens, accounts, usage::note, scopeCheck);
  }

  private Authenticator(
      Ambient ambient,
      TokenService tokens,
      AccountStore accounts,
      BiConsumer<TokenData, Optional<InetAddress>> usage,
      ScopeCheck scopeCheck) {
    this.scopeCheck = scopeCheck;
    this.tokens = tokens;
    this.accounts = accounts;
    this.usage = usage;
    this.ambient = ambient;
  }

  /** Returns an authenticator that decides alike, and records no token's use. */
  public Authenticator unrecorded() {
    return new Authenticator(ambient, tokens, accounts, (token, address) -> {}, scopeCheck);
  }

  /** Returns a decision that allows the credentials with their token, or denies them. */
  public CompletionStage<Decision> authenticate(
      Credentials credentials, Optional<InetAddress> address) {
    CompletionStage<Optional<TokenData>> own = tokens.verify(credentials.token());
    CompletionStage<Optional<TokenData>> acting =
        credentials.impersonation().isEmpty()
            ? own
            : own.thenCombine(
                tokens
                    .verify(credentials.impersonation().get())
                    .thenCompose(this::unlessStopped)
                    .thenCompose(this::ifBacked),
                Authenticator::choose);
    return acting.thenCompose(
        token ->
            token.isEmpty()
                ? INVALID
                : standing(token.get())
                    .thenCompose(
                        objection -> {
                          if (objection.isPresent()) {
                            return completedFuture(
                                new Denied(objection.get(), token, Optional.empty()));
                          }
                          usage.accept(token.get(), address);
                          return token.get().impersonator().isEmpty()
                              ? allow(token.get())
                              : scopeCheck
                                  .isBacked(token.get())
                                  .thenCompose(backed -> backed ? allow(token.get()) : INVALID);
                        }));
  }

  private CompletionStage<Decision> allow(TokenData token) {
    return scopeCheck
        .adjust(token)
        .thenApply(
            counted ->
                new Allowed(
                    Optional.of(counted), Optional.empty(), Optional.empty(), Optional.empty()));
  }

  /** Someone who is no longer an administrator is themselves again. */
  private CompletionStage<Optional<TokenData>> ifBacked(Optional<TokenData> second) {
    return second.isEmpty()
        ? completedFuture(second)
        : scopeCheck.isBacked(second.get()).thenApply(backed -> second.filter(unused -> backed));
  }

  /** An administrator whose target is stopped is themselves again. */
  private CompletionStage<Optional<TokenData>> unlessStopped(Optional<TokenData> second) {
    return second.isEmpty()
        ? completedFuture(second)
        : standing(second.get().username())
            .thenApply(objection -> second.filter(unused -> objection.isEmpty()));
  }

  /** An impersonation counts only beside the live session of its own administrator. */
  private static Optional<TokenData> choose(Optional<TokenData> own, Optional<TokenData> second) {
    return own.map(
        admin ->
            second
                .filter(token -> token.impersonator().equals(Optional.of(admin.username())))
                .orElse(admin));
  }

  /** Stopping an administrator's account also stops what they do under other names. */
  private CompletionStage<Optional<Reason>> standing(TokenData token) {
    CompletionStage<Optional<Reason>> user = standing(token.username());
    return token.impersonator().isEmpty()
        ? user
        : user.thenCombine(
            standing(token.impersonator().get()), (first, second) -> first.or(() -> second));
  }

  private CompletionStage<Optional<Reason>> standing(Username username) {
    return accounts
        .find(username)
        .thenApply(
            account ->
                account.frozen()
                    ? Optional.of(Reason.ACCOUNT_FROZEN)
                    : account.expires().isPresent() && account.isExpiredAt(ambient.now())
                        ? Optional.of(Reason.ACCOUNT_EXPIRED)
                        : Optional.empty());
  }
}
