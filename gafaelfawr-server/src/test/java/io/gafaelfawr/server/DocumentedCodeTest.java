package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the Java code in the docs true. */
class DocumentedCodeTest {
  @ParameterizedTest
  @CsvSource({
    "embedding,3,1,javalin/src/main/java/example/App.java",
    "embedding,3,2,rules/src/test/java/example/SiteRulesTest.java",
    "spring,2,0,spring-boot/src/main/java/example/App.java",
    "spring,2,1,spring-boot/src/main/java/example/App.java",
    "testing,2,0,spring-boot/src/test/java/example/AppTest.java",
    "testing,2,1,spring-boot/src/test/java/example/AppTest.java"
  })
  void theGuidesQuoteTheExamples(String page, int count, int block, String source)
      throws IOException {
    var blocks = codeIn("docs/" + page + ".md").results().toList();
    assertThat(blocks).hasSize(count);
    assertThat(Files.readString(TestSite.ROOT.resolve("examples").resolve(source)))
        .containsIgnoringWhitespaces(blocks.get(block).group(1));
  }

  @Test
  void theSiteOfTheGuideOpens(@TempDir Path folder) throws IOException {
    String program =
        """
        import io.gafaelfawr.access.*;
        import io.gafaelfawr.adapters.http.*;
        import io.gafaelfawr.site.*;
        import jakarta.servlet.Filter;

        class Example {
          public static void main(String[] args) {
            var settingsFile = java.nio.file.Path.of(args[0]);
            %s
            site.close();
            System.out.println(filter);
          }
        }
        """
            .formatted(firstCodeIn("docs/embedding.md"));
    Path settings = Files.writeString(folder.resolve("site.yaml"), "dataDir: data\n");
    assertThat(run(program, folder, settings)).contains("GafaelfawrFilter@");
  }

  @Test
  void theReadmeProgramRuns(@TempDir Path folder) throws IOException {
    assertThat(run(firstCodeIn("README.md"), folder, folder.resolve("state.db")))
        .contains("bot-ingest may pass");
  }

  private static String run(String program, Path folder, Path argument) throws IOException {
    return Daemon.run(
        Path.of(System.getProperty("java.home"), "bin/java"),
        "-XX:TieredStopAtLevel=1",
        "-cp",
        System.getProperty("java.class.path"),
        Files.writeString(folder.resolve("Example.java"), program),
        argument);
  }

  private static String firstCodeIn(String document) throws IOException {
    return codeIn(document).results().findFirst().orElseThrow().group(1);
  }

  private static Matcher codeIn(String document) throws IOException {
    return Pattern.compile("(?s)```java\n(.*?)```")
        .matcher(Files.readString(TestSite.ROOT.resolve(document)));
  }
}
