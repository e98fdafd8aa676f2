package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compiles and runs the Java programs that the docs show. */
class DocumentedCodeTest {
  @ParameterizedTest
  @CsvSource({"README.md,bot-ingest may pass", "docs/embedding.md,ada may pass with UID 4001"})
  void theExampleRuns(String document, String expected, @TempDir Path folder) throws IOException {
    Matcher code =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(TestSite.ROOT.resolve(document)));
    assertThat(code.find()).isTrue();
    Path source = Files.writeString(folder.resolve("Example.java"), code.group(1));
    String output =
        Daemon.run(
            Path.of(System.getProperty("java.home"), "bin/java"),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            source,
            folder.resolve("state.db"));
    assertThat(output).contains(expected);
  }
}
