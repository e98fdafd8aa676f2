package io.gafaelfawr.junit;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.net.URI;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A real gateway that keeps everything in memory and listens on loopback. Put it in a field marked
 * {@code @RegisterExtension}: a static one lasts for the class, and any other for one test. It
 * starts when it is first used, so its address can be given to an application before any test runs.
 */
public final class TestGateway
    implements BeforeAllCallback, AfterEachCallback, AfterAllCallback, AutoCloseable {
  private final Scopes scopes;
  private final Consumer<GafaelfawrBuilder> settings;
  private final TestClock clock = new TestClock();
  private @Nullable RunningGateway running;

  /** How many test classes, one nested in the next, have begun and not ended. */
  private int classes;

  /** The port that {@link #url} gave out, or 0. Spring keeps an application for the next class. */
  private int port;

  private TestGateway(Scopes scopes, Consumer<GafaelfawrBuilder> settings) {
    this.scopes = scopes;
    this.settings = settings;
  }

  /** Returns a gateway that knows these scopes, besides its own such as {@code admin:token}. */
  public static TestGateway withScopes(String... scopes) {
    return new TestGateway(
        Scopes.of(scopes).plus(Scope.USER_TOKEN).plus(Scope.ADMIN_TOKEN).plus(Scope.ADMIN_USERINFO),
        builder -> {});
  }

  /** Returns a gateway like this one with more settings, such as quotas. */
  public TestGateway with(Consumer<GafaelfawrBuilder> more) {
    return new TestGateway(scopes, settings.andThen(more));
  }

  /** Returns a user with no scope and no group, and a UID that no other name is given. */
  public TestUser user(String username) {
    return TestUser.named(running(), username);
  }

  /** Returns the clock by which the gateway's tokens expire. */
  public TestClock clock() {
    return clock;
  }

  /** Returns the base URL, for a client or for the property {@code gafaelfawr.url}. */
  public synchronized URI url() {
    URI url = running().serving().url();
    port = url.getPort();
    return url;
  }

  /** Returns the gateway's services. */
  public Gafaelfawr gate() {
    return guard().gate();
  }

  /** Returns a guard, for a filter or a plugin in this process. */
  public Guard guard() {
    return running().serving().guard();
  }

  private synchronized RunningGateway running() {
    if (running == null) {
      running = new RunningGateway(port, scopes, clock, settings);
      if (port != 0) {
        running.serving();
      }
    }
    return running;
  }

  @Override
  public synchronized void beforeAll(ExtensionContext context) {
    classes++;
    if (port != 0) {
      running();
    }
  }

  @Override
  public synchronized void afterEach(ExtensionContext context) {
    if (classes == 0) {
      close();
    }
  }

  @Override
  public synchronized void afterAll(ExtensionContext context) {
    if (--classes == 0) {
      close();
    }
  }

  /**
   * Stops the gateway, which forgets everything. A later use starts a new one, at the same URL if
   * its port is still free.
   */
  @Override
  public synchronized void close() {
    if (running != null) {
      running.close();
      running = null;
    }
  }
}
