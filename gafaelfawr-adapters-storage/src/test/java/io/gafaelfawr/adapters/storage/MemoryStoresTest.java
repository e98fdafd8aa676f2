package io.gafaelfawr.adapters.storage;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class MemoryStoresTest extends PeopleContract {
  @Override
  Supplier<Storage> opener() {
    Storage only = Storage.inMemory();
    return () -> only;
  }

  @Test
  void sqliteInMemoryIsRefusedWithTheWayToGetIt() {
    assertThatThrownBy(() -> Storage.sqlite(Path.of(":memory:")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("inMemory");
  }

  @Test
  void thereIsNoFileToBackUp() {
    assertThatThrownBy(() -> storage.backUp(Path.of("copy.db")))
        .hasMessageContaining("only SQLite");
  }
}
