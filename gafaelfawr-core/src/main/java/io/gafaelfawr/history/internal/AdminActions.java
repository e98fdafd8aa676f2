package io.gafaelfawr.history.internal;

import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.internal.CallerLock;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one way by which an administrative action takes effect and is recorded.
 *
 * @param observers see each action inside its transaction, once its work is done
 * @param audience hears of it after the commit
 */
public record AdminActions(
    Ambient ambient,
    CallerLock lock,
    AdminLog log,
    List<Consumer<AdminEvent>> observers,
    Consumer<AdminEvent> audience) {
  private static final Logger logger = LoggerFactory.getLogger(AdminActions.class);

  /**
   * Does the work and records it in one transaction, if the caller's credentials are still good.
   * The transaction holds the lock of the user whom the action concerns.
   */
  public void perform(
      Caller caller,
      Action action,
      Optional<Username> user,
      Optional<String> detail,
      Runnable work) {
    var event = new AdminEvent(action, user, detail, caller.actor(), ambient.now());
    lock.holding(
        caller,
        user,
        transaction -> {
          record(event, work);
          return event;
        });
    announce(event);
  }

  /** Records an action that has been done, and that may have ended its actor's own token. */
  public void note(Actor actor, Action action, Username user) {
    note(actor, action, user, Optional.empty());
  }

  /** Does the same, with a detail. */
  public void note(Actor actor, Action action, Username user, Optional<String> detail) {
    var event = new AdminEvent(action, Optional.of(user), detail, actor, ambient.now());
    record(event, () -> {});
    announce(event);
  }

  private void record(AdminEvent event, Runnable work) {
    log.record(
        event,
        () -> {
          work.run();
          observers.forEach(observer -> observer.accept(event));
        });
  }

  private void announce(AdminEvent event) {
    logger
        .atInfo()
        .addKeyValue("user", event.actor().name())
        .addKeyValue("action", Text.lower(event.action()))
        .addKeyValue("target", event.username().orElse(null))
        .addKeyValue("detail", event.detail().orElse(null))
        .log("Administrative action");
    audience.accept(event);
  }
}
