package io.gafaelfawr.adapters.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.adapters.storage.internal.format.Fernet;
import io.gafaelfawr.token.TokenData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteStoresTest extends PeopleContract {
  @TempDir Path folder;

  private Path file() {
    return folder.resolve("odd ?name #1/state.db");
  }

  @Override
  Supplier<Storage> opener() {
    return settings()::open;
  }

  private StorageBuilder settings() {
    return Storage.builder().sqlite(file());
  }

  @Test
  void theFileIsItsOwnersAloneAndHoldsNoTokenSecret() throws IOException {
    TokenData data = data();
    storage.tokens().create(data);
    assertThat(Files.getPosixFilePermissions(file().getParent()))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    try (Stream<Path> files = Files.list(file().getParent())) {
      assertThat(files)
          .contains(file())
          .allSatisfy(
              each -> {
                assertThat(Files.getPosixFilePermissions(each))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
                assertThat(Files.readString(each, ISO_8859_1))
                    .doesNotContain(data.token().secret().reveal());
              });
    }
  }

  @Test
  void aGeneratedKeyStillDecryptsOnceOneIsConfigured() {
    TokenData data = data();
    storage.tokens().create(data);
    try (Storage configured = settings().sessionSecret(Fernet.generateKey()).open()) {
      assertThat(find(configured, data)).contains(data);
    }
  }
}
