package io.gafaelfawr.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private long now;
  private final List<String> closed = new ArrayList<>();
  private final Ledger<String> ledger = new Ledger<>(100, () -> now++, closed::add);

  @Test
  void aFloodClosesItsOwnOldestConnections() {
    ledger.claim("honest", 1);
    List.of("first", "second", "third").forEach(name -> ledger.claim(name, 40));
    assertThat(closed).containsExactly("first");
  }

  @Test
  void whatIsWithdrawnIsFreeAgain() {
    ledger.claim("finished", 90);
    ledger.claim("finished", 0);
    ledger.claim("next", 90);
    assertThat(closed).isEmpty();
  }
}
