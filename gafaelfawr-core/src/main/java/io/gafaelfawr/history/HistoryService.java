package io.gafaelfawr.history;

import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.user.Scope;
import java.time.Duration;
import java.time.Instant;

/** Opens histories to those who may read them. */
public final class HistoryService {
  /** How long the histories of tokens and logins are kept. */
  public static final Duration RETENTION = Duration.ofDays(365);

  private final HistoryStore<TokenChange> changes;
  private final HistoryStore<TokenUse> uses;
  private final HistoryStore<AdminEvent> adminEvents;
  private final Ambient ambient;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public HistoryService(
      Ambient ambient,
      HistoryStore<TokenChange> changes,
      HistoryStore<TokenUse> uses,
      HistoryStore<AdminEvent> adminEvents) {
    this.changes = changes;
    this.uses = uses;
    this.adminEvents = adminEvents;
    this.ambient = ambient;
  }

  /** Returns changes to tokens. Without {@code admin:token}, the filter must name the caller. */
  public History<TokenChange> changes(Caller caller, HistoryFilter filter) {
    return open(changes, caller, filter);
  }

  /** Returns uses of tokens. Without {@code admin:token}, the filter must name the caller. */
  public History<TokenUse> uses(Caller caller, HistoryFilter filter) {
    return open(uses, caller, filter);
  }

  /** Returns administrative actions. Needs {@code admin:token}. */
  public History<AdminEvent> adminEvents(Caller caller, HistoryFilter filter) {
    caller.require(Scope.ADMIN_TOKEN);
    return new History<>(adminEvents, filter);
  }

  /** Deletes token history older than 365 days, and returns how many entries that was. */
  public long trim() {
    Instant cutoff = ambient.now().minus(RETENTION);
    return changes.trim(cutoff) + uses.trim(cutoff);
  }

  private static <T> History<T> open(HistoryStore<T> store, Caller caller, HistoryFilter filter) {
    filter
        .username()
        .ifPresentOrElse(caller::requireOwnerOrAdmin, () -> caller.require(Scope.ADMIN_TOKEN));
    return new History<>(store, filter);
  }
}
