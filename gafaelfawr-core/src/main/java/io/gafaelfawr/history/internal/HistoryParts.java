package io.gafaelfawr.history.internal;

import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.history.HistoryService;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.internal.TokenParts;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** This package's parts, wired together. */
public record HistoryParts(
    HistoryService service,
    HistoryStore<TokenChange> changes,
    AdminActions actions,
    UsageRecorder usage) {
  /** Where the histories are read and written. */
  public record Ports(
      HistoryStore<TokenChange> changes,
      HistoryStore<TokenUse> uses,
      HistoryStore<AdminEvent> events,
      UsageLog usageLog,
      AdminLog adminLog) {}

  public static HistoryParts of(Ports ports, TokenParts tokens, Consumer<AdminEvent> audience) {
    Ambient ambient = tokens.ambient();
    UsageLog usageLog =
        uses -> {
          ports.usageLog.record(uses);
          uses.forEach(use -> tokens.listings().forget(use.token().key()));
        };
    return new HistoryParts(
        new HistoryService(ambient, ports.changes, ports.uses, ports.events),
        ports.changes,
        new AdminActions(
            ambient, tokens.lock(), ports.adminLog, new CopyOnWriteArrayList<>(), audience),
        new UsageRecorder(ambient, usageLog));
  }
}
