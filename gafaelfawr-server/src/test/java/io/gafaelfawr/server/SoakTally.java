package io.gafaelfawr.server;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import java.util.concurrent.atomic.AtomicLong;

/** What a soak has seen. It describes the first few faults as they happen. */
final class SoakTally {
  private static final int DESCRIBED = 10;

  private final Stopwatch time = Stopwatch.createStarted();
  private final Multiset<String> requests = ConcurrentHashMultiset.create();
  private final AtomicLong failures = new AtomicLong();
  private final AtomicLong lateTries = new AtomicLong();
  private final AtomicLong latePasses = new AtomicLong();
  private final AtomicLong overQuota = new AtomicLong();

  void request(String kind) {
    requests.add(kind);
  }

  void overQuota() {
    overQuota.incrementAndGet();
  }

  void failure(String description) {
    describe(failures, "FAILURE", description);
  }

  /** Counts a request that was sent over a second after the end of its token or membership. */
  void lateTry(boolean passed, String description) {
    lateTries.incrementAndGet();
    if (passed) {
      describe(latePasses, "LATE PASS", description);
    }
  }

  private void describe(AtomicLong counter, String kind, String description) {
    if (counter.incrementAndGet() <= DESCRIBED) {
      say(kind + ": " + description);
    }
  }

  void say(String text) {
    long seconds = time.elapsed().toSeconds();
    System.out.printf("%2d:%02d %s%n", seconds / 60, seconds % 60, text);
  }

  String totals() {
    return "%d requests, %d failures, %d passes in %d tries of access that ended over a second before"
        .formatted(requests.size(), failures.get(), latePasses.get(), lateTries.get());
  }

  String mix() {
    return requests.entrySet().stream()
            .map(kind -> kind.getElement() + " " + kind.getCount())
            .sorted()
            .collect(joining(", "))
        + "; "
        + overQuota
        + " were over their quota";
  }

  /** A soak that tried no revoked token has shown nothing about them. */
  boolean isClean() {
    return failures.get() == 0 && latePasses.get() == 0 && lateTries.get() > 0;
  }
}
