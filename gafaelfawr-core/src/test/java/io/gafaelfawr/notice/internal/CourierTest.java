package io.gafaelfawr.notice.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.MemoryStores;
import io.gafaelfawr.TestClock;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CourierTest {
  private final TestClock clock = new TestClock();
  private final MemoryStores stores = new MemoryStores();
  private final Outbox outbox =
      new Outbox(
          stores.outbox().orElseThrow(),
          new Stamps(
              new Ambient(clock, new Random(1), Runnable::run, Runnable::run), stores.stamps()),
          stores.catalog());
  private final List<String> tried = new ArrayList<>();
  private final Map<String, CompletableFuture<?>> answers = new HashMap<>();

  private Courier courier() {
    return new Courier(
        outbox,
        new Carrier() {
          @Override
          public String queue() {
            return "q";
          }

          @Override
          public Duration lease() {
            return Duration.ofSeconds(10);
          }

          @Override
          public List<CompletionStage<?>> carry(List<Notice> notices) {
            notices.forEach(notice -> tried.add(notice.lane()));
            return Collections.nCopies(
                notices.size(), answers.getOrDefault(notices.get(0).lane(), completedFuture("")));
          }
        });
  }

  private void add(String lane) {
    outbox.add("q", lane, Duration.ofHours(1), Map.of());
  }

  private void run(int seconds, Courier... replicas) {
    for (int i = 0; i < seconds; i++) {
      List.of(replicas).forEach(Courier::tick);
      clock.advance(Duration.ofSeconds(1));
    }
  }

  @Test
  void ofTwoReplicasOneDelivers() {
    add("ada");
    run(100, courier(), courier());
    assertThat(tried).containsExactly("ada");
    assertThat(outbox.store().count("q")).isZero();
  }

  @Test
  void whatADeadProcessClaimedGoesOutAfterItsLease() {
    add("ada");
    answers.put("ada", new CompletableFuture<>());
    run(1, courier());
    answers.clear();
    run(12, courier());
    assertThat(tried).containsExactly("ada", "ada");
  }

  @Test
  void aReceiverThatHangsHoldsUpNobodyElse() {
    answers.put("slow", new CompletableFuture<>());
    IntStream.range(0, 500).forEach(i -> add("slow"));
    clock.advance(Duration.ofSeconds(1));
    add("ada");
    run(2, courier());
    assertThat(tried).hasSize(51).contains("ada");
  }

  @Test
  void aFailureIsTriedAgainEverLessOftenAndAtLastGivenUp() {
    answers.put("ada", failedFuture(new IllegalStateException("down")));
    add("ada");
    run(4000, courier());
    assertThat(tried).hasSizeBetween(55, 70);
    assertThat(outbox.store().count("q")).isZero();
  }
}
