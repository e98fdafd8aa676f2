package io.gafaelfawr.server.internal.ingress;

import com.google.common.net.InetAddresses;
import io.gafaelfawr.server.internal.log.JsonLine;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes one line for each decision, past Logback, whose events would cost more than deciding. */
final class DecisionLog {
  private static final Logger log = LoggerFactory.getLogger(DecisionLog.class);

  private final LogSink sink;

  DecisionLog(LogSink sink) {
    this.sink = sink;
  }

  /** Logs a pass, or a denial with its reason. */
  void write(Asked asked, IngressRule rule, Optional<TokenData> token, @Nullable String denial) {
    if (!log.isInfoEnabled()) {
      return;
    }
    JsonLine line =
        JsonLine.begin("info", denial == null ? "Request allowed" : "Request denied")
            .text("reason", denial);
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
