package io.gafaelfawr.server.internal.ingress;

import com.google.common.net.InetAddresses;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.server.internal.http.Refusal;
import io.gafaelfawr.server.internal.log.JsonLine;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.site.Metrics;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts each decision and writes its line. The line goes past Logback, whose events would cost
 * more than deciding.
 */
final class DecisionLog {
  private static final Logger log = LoggerFactory.getLogger(DecisionLog.class);
  private static final String ALLOWED = "allowed";

  private final LogSink sink;
  private final Metrics metrics;

  DecisionLog(LogSink sink, Metrics metrics) {
    this.sink = sink;
    this.metrics = metrics;
  }

  void decided(Asked asked, IngressRule rule, Decision decision) {
    write(
        asked,
        rule,
        decision.token(),
        decision instanceof Decision.Denied denied ? Text.lower(denied.reason()) : ALLOWED);
  }

  /** Notes a request whose credentials were not even looked up. */
  void malformed(Asked asked, IngressRule rule, Refusal refusal) {
    write(
        asked,
        rule,
        Optional.empty(),
        refusal.status() == 401 ? "invalid_token" : "invalid_request");
  }

  /** Counts a request that got no decision. Its failure has a line of its own. */
  void failed(Asked asked, IngressRule rule) {
    metrics.decided("error", rule.access().service(), System.nanoTime() - asked.startNanos());
  }

  private void write(Asked asked, IngressRule rule, Optional<TokenData> token, String outcome) {
    metrics.decided(outcome, rule.access().service(), System.nanoTime() - asked.startNanos());
    if (!log.isInfoEnabled()) {
      return;
    }
    JsonLine line =
        outcome.equals(ALLOWED)
            ? JsonLine.begin("info", "Request allowed")
            : JsonLine.begin("info", "Request denied").text("reason", outcome);
    if (token.isPresent()) {
      TokenData data = token.get();
      line.text("user", data.username().value())
          .text("token", data.key().value())
          .text("impersonator", data.impersonator().map(Username::value).orElse(null));
    }
    sink.write(
        line.text("service", rule.access().service().orElse(null))
            .request(
                asked.method(),
                asked.url(),
                asked.address().map(InetAddresses::toAddrString).orElse(null)));
  }
}
