package io.gafaelfawr.server.internal.listener;

import com.google.common.net.InetAddresses;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.http.DecisionReport;
import io.gafaelfawr.server.internal.log.JsonLine;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.PreparedValues;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts each decision and writes its line. The line goes past Logback, whose events would cost
 * more than deciding.
 */
final class DecisionLog implements Consumer<DecisionReport> {
  private static final Logger log = LoggerFactory.getLogger(DecisionLog.class);
  private static final String ALLOWED = "allowed";

  private static final DateTimeFormatter RESET =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Rules and tokens share a few sets of scopes, and windows close within the next minute. */
  private final PreparedValues<Scopes> scopes = new PreparedValues<>(Scopes::names);

  private final PreparedValues<Instant> resets = new PreparedValues<>(RESET::format);
  private final LogSink sink;
  private final Metrics metrics;

  DecisionLog(LogSink sink, Metrics metrics) {
    this.sink = sink;
    this.metrics = metrics;
  }

  @Override
  public void accept(DecisionReport report) {
    String outcome = report.outcome();
    metrics.decided(outcome, report.rule().service(), report.elapsedNanos());
    // A failure has a line of its own.
    if (outcome.equals("error") || !log.isInfoEnabled()) {
      return;
    }
    JsonLine line =
        outcome.equals(ALLOWED)
            ? JsonLine.begin("info", "Request allowed")
            : JsonLine.begin("info", "Request denied").text("reason", outcome);
    report
        .decision()
        .flatMap(Decision::token)
        .ifPresent(
            token ->
                line.text("user", token.username().value())
                    .text("token", token.key().value())
                    .prepared("scopes", scopes, token.scopes())
                    .text("impersonator", token.impersonator().map(Username::value).orElse(null)));
    report
        .decision()
        .flatMap(Decision::rateLimit)
        .ifPresent(
            limit ->
                line.open("quota")
                    .number("limit", limit.limit())
                    .number("used", limit.used())
                    .prepared("reset", resets, limit.reset())
                    .close());
    sink.write(
        line.text("token_source", report.tokenSource().orElse(null))
            .prepared("required_scopes", scopes, report.rule().scopes())
            .text("service", report.rule().service().orElse(null))
            .request(
                report.method(),
                report.url(),
                report.address().map(InetAddresses::toAddrString).orElse(null)));
  }
}
