package io.gafaelfawr.event.internal;

import io.gafaelfawr.event.GateListener;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.internal.Text;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A site's listeners. One that throws fails no request. */
public record Listeners(List<GateListener> all) {
  private static final Logger log = LoggerFactory.getLogger(Listeners.class);

  public void tell(Consumer<GateListener> news) {
    for (GateListener listener : all) {
      try {
        news.accept(listener);
      } catch (RuntimeException e) {
        log.warn("A listener failed", e);
      }
    }
  }

  /** Returns a log that also logs each action and tells the listeners, once it is recorded. */
  public AdminLog hearing(AdminLog adminLog) {
    return (event, work) -> {
      adminLog.record(event, work);
      log.atInfo()
          .addKeyValue("user", event.actor().name())
          .addKeyValue("action", Text.lower(event.action()))
          .addKeyValue("target", event.username().orElse(null))
          .addKeyValue("detail", event.detail().orElse(null))
          .log("Administrative action");
      tell(listener -> listener.administered(event));
    };
  }
}
