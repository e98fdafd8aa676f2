package io.gafaelfawr.internal;

import io.gafaelfawr.secret.Secret;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;

/**
 * What the core takes from outside besides its ports. Stores and the directory have workers of
 * their own, so that a hang in one does not stall requests that need only the other.
 */
public record Ambient(
    Clock clock, RandomGenerator random, Executor storeWorkers, Executor directoryWorkers) {
  /** Returns the time in whole seconds, as it is stored. */
  public Instant now() {
    return Instant.ofEpochSecond(clock.millis() / 1000);
  }

  public Secret newSecret() {
    return Secret.random(random);
  }
}
