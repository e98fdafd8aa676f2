package io.gafaelfawr.server.internal.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** Holds back the JVM's exit on SIGTERM or SIGINT until a long-running command has closed down. */
final class Shutdown implements AutoCloseable {
  private final CountDownLatch requested = new CountDownLatch(1);
  private final CountDownLatch finished = new CountDownLatch(1);

  /** Waits for a signal, or for this thread to be interrupted. */
  void await() {
    var hook =
        new Thread(
            () -> {
              requested.countDown();
              boolean clean =
                  Uninterruptibles.awaitUninterruptibly(finished, Duration.ofSeconds(28));
              // The JVM would report the signal, though stopping on request is no failure.
              Runtime.getRuntime().halt(clean ? 0 : 1);
            },
            "shutdown");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      requested.await();
    } catch (InterruptedException e) {
      Runtime.getRuntime().removeShutdownHook(hook);
    }
  }

  @Override
  public void close() {
    finished.countDown();
  }
}
