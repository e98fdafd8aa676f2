package io.gafaelfawr.adapters.events;

import io.sentry.SentryClient;
import io.sentry.SentryEvent;
import io.sentry.SentryLevel;
import io.sentry.SentryOptions;
import io.sentry.protocol.Message;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** A Sentry client of our own, which leaves an embedding program's global one alone. */
final class SentryReporter implements AutoCloseable {
  private final SentryClient client;

  SentryReporter(URI dsn, Optional<String> environment) {
    var options = new SentryOptions();
    options.setDsn(dsn.toString());
    options.setAttachServerName(false);
    options.setAttachStacktrace(false);
    environment.ifPresent(options::setEnvironment);
    client = new SentryClient(options);
  }

  void report(String title, String detail, Optional<Throwable> cause) {
    var message = new Message();
    message.setFormatted((title + "\n" + detail).strip());
    var event = new SentryEvent(cause.orElse(null));
    event.setMessage(message);
    event.setLevel(SentryLevel.ERROR);
    if (cause.isEmpty()) {
      event.setFingerprints(List.of(title));
    }
    client.captureEvent(event);
  }

  @Override
  public void close() {
    client.close();
  }
}
