package io.gafaelfawr.adapters.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class FuzzTargetsTest {
  @Provide
  Arbitrary<String> inputs() {
    return Arbitraries.of(
            "https://",
            "a.b",
            "/",
            "\\",
            "@",
            ":",
            "é",
            "\t",
            "Bearer ",
            "Basic ",
            "gt-",
            "A".repeat(22),
            ".",
            "gafaelfawr",
            "=",
            ";",
            " ",
            "9".repeat(11),
            "_",
            "p",
            "&",
            "%",
            "scope=",
            "Scopes=",
            "[",
            "{\"default\":",
            "w",
            "{\"state\":\"",
            "\"}")
        .list()
        .ofMaxSize(7)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "1", tries = 2000)
  void everyParserKeepsItsPromise(@ForAll("inputs") String input) {
    runAll(input);
  }

  @Example
  void aTimeInACookieMayBeOutOfRange() {
    String start = "{\"state\":\"s\",\"return_url\":\"https://a.b\",\"login_start\":";
    runAll(start + "1e30}");
    runAll(start + "1700001700000000}");
  }

  @Example
  void escapingMayTakeAUrlPastItsLimit() {
    runAll("https://a.b/" + "é".repeat(3000));
  }

  private static void runAll(String input) {
    FuzzTargets.ALL.forEach(
        (name, target) ->
            assertThatCode(() -> target.accept(input.getBytes(UTF_8)))
                .as(name)
                .doesNotThrowAnyException());
  }
}
