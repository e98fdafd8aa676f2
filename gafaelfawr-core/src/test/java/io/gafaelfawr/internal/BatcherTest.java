package io.gafaelfawr.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatcherTest {
  private final List<List<Integer>> batches = new ArrayList<>();
  private final List<CompletableFuture<Boolean>> replies = new ArrayList<>();

  private CompletableFuture<Boolean> send(List<Integer> batch) {
    var reply = new CompletableFuture<Boolean>();
    batches.add(batch);
    replies.add(reply);
    return reply;
  }

  @Test
  void itemsGoAtOnceWhileALaneIsFreeAndThenTogether() {
    var batcher = new Batcher<Integer>(2, 3, 4, this::send);
    assertThat(IntStream.range(0, 7).filter(item -> !batcher.offer(item)).boxed().toList())
        .as("refused")
        .containsExactly(6);
    assertThat(batches).containsExactly(List.of(0), List.of(1));
    replies.get(1).complete(true);
    replies.get(0).completeExceptionally(new IllegalStateException("down"));
    assertThat(batches).containsExactly(List.of(0), List.of(1), List.of(2, 3, 4), List.of(5));
  }

  @Test
  void aLongQueueDrainsWhenEveryBatchFailsAtOnce() {
    var batcher =
        new Batcher<Integer>(
            1,
            1,
            100_000,
            batch -> {
              if (batches.isEmpty()) {
                return send(batch);
              }
              batches.add(batch);
              return failedFuture(new IllegalStateException("down"));
            });
    IntStream.range(0, 100_000).forEach(batcher::offer);
    replies.get(0).complete(true);
    assertThat(batches).hasSize(100_000);
  }
}
