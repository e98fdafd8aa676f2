package io.gafaelfawr.adapters.firestore;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.FirestoreEmulator;
import io.gafaelfawr.user.IdRange;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FirestoreAllocatorIT {
  @AutoClose private static Daemon emulator;

  private final String project = "p" + UUID.randomUUID().toString().substring(0, 8);

  @AutoClose
  private final FirestoreAllocator one =
      FirestoreAllocator.connectToEmulator(project, "127.0.0.1:" + emulator.port);

  @AutoClose
  private final FirestoreAllocator two =
      FirestoreAllocator.connectToEmulator(project, "127.0.0.1:" + emulator.port);

  /** Reads and writes documents as another program would. */
  private final Client rest =
      new Client(
              "http://127.0.0.1:"
                  + emulator.port
                  + "/v1/projects/"
                  + project
                  + "/databases/(default)/documents")
          .bearer("owner");

  @BeforeAll
  static void start(@TempDir Path folder) {
    emulator = FirestoreEmulator.start(folder);
  }

  private static Set<String> names(int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> "name" + i).collect(toSet());
  }

  @Test
  void aNameThatIsTooLongForADocumentGetsAnId() {
    one.initialize();
    Set<String> names = Set.of("g".repeat(1500), "g".repeat(1501), "g".repeat(3000));

    assertThat(one.allocate(IdRange.GROUP, names))
        .containsOnlyKeys(names)
        .isEqualTo(two.find(IdRange.GROUP, names));
  }

  @Test
  void twoClientsAtOnceLeaveNoDuplicateAndNoGap() {
    one.initialize();
    ExecutorService pool = Executors.newFixedThreadPool(2);
    List<CompletableFuture<Map<String, Long>>> runs =
        Stream.of(one, two)
            .map(
                client ->
                    CompletableFuture.supplyAsync(
                        () -> {
                          var ids = new HashMap<String, Long>();
                          for (int i = 0; i < 100; i += 10) {
                            ids.putAll(
                                client.allocate(
                                    IdRange.USER,
                                    client.equals(one)
                                        ? names(i, i + 10)
                                        : names(90 - i, 100 - i)));
                          }
                          return (Map<String, Long>) ids;
                        },
                        pool))
            .toList();
    assertThat(runs.get(0).join()).isEqualTo(runs.get(1).join());
    assertThat(runs.get(0).join().values())
        .containsExactlyInAnyOrderElementsOf(
            LongStream.range(3_000_000, 3_000_100).boxed().toList());
    pool.shutdown();
    two.initialize();
    assertThat(rest.get("/counters/uid").json().at("/fields/next/integerValue").asLong())
        .isEqualTo(3_000_100);
  }

  @Test
  void twoHundredGroupsTakeOneTransactionInTheReferencesLayout() {
    one.initialize();
    assertThat(one.allocate(IdRange.GROUP, names(0, 200))).hasSize(200);
    List<JsonNode> groups =
        names(0, 200).stream().map(name -> rest.get("/groups/" + name).json()).toList();
    assertThat(groups)
        .allMatch(group -> group.at("/fields/gid/integerValue").asLong() >= 2_000_000);
    assertThat(groups.stream().map(group -> group.get("createTime")).distinct()).hasSize(1);
    assertThat(two.allocate(IdRange.GROUP, names(0, 900)).values())
        .doesNotHaveDuplicates()
        .contains(2_000_899L);
  }

  @Test
  void aMissingCounterAnExhaustedRangeAndADamagedDocumentAreClearErrors() {
    assertThatThrownBy(() -> one.allocate(IdRange.BOT, Set.of("bot-a")))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("counters/bot-uid")
        .hasMessageContaining("init");
    rest.send("PATCH", "/counters/bot-uid", "{'fields':{'next':{'integerValue':'199999'}}}");
    assertThatThrownBy(() -> one.allocate(IdRange.BOT, Set.of("bot-a")))
        .hasMessageContaining("exhausted");
    rest.send("PATCH", "/users/ada", "{'fields':{'uid':{'stringValue':'7'}}}");
    assertThatThrownBy(() -> one.allocate(IdRange.USER, Set.of("ada")))
        .hasMessageContaining("users/ada");
    assertThat(one.find(IdRange.BOT, Set.of("bot-a"))).isEmpty();
  }
}
