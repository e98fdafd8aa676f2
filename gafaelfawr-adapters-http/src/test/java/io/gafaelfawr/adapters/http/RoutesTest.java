package io.gafaelfawr.adapters.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gafaelfawr.access.AccessRule;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesTest {
  private static final AccessRule ANY = AccessRule.allOf("any");
  private static final Routes ROUTES =
      Routes.builder()
          .open("/health")
          .require("/admin/**", AccessRule.allOf("admin"))
          .require("/docs/secret", AccessRule.allOf("secret"))
          .require("/docs/staff/index.html", AccessRule.allOf("staff"))
          .require("/docs/team/{file}", AccessRule.allOf("team"))
          .open("GET", "/docs/**")
          .open("/report/")
          .require("/report", AccessRule.allOf("report"))
          .open("/notes")
          .require("/notes/{id}", AccessRule.allOf("note"))
          .require("/{any}/Manual", AccessRule.allOf("manual"))
          .require("POST", "/users/{name}/notes", AccessRule.allOf("write"))
          .build();

  private static String words(Optional<List<AccessRule>> rules) {
    return rules
        .map(
            all -> all.stream().flatMap(rule -> rule.scopes().names().stream()).toList().toString())
        .orElse("refused");
  }

  @ParameterizedTest
  @CsvSource({
    "PUT,/health,[]",
    "GET,/health/,refused",
    "GET,/HEALTH,refused",
    "GET,/,refused",
    "GET,/admin,[admin]",
    "GET,/admin/,[admin]",
    "GET,/admin/a/b,[admin]",
    "GET,/administer,refused",
    "HEAD,/docs/a,[]",
    "PUT,/docs/a,refused",
    "GET,/docs/secret/,[secret]",
    "GET,/docs/Secret,[secret]",
    "GET,/docs/staff,[staff]",
    "GET,/docs/staff/,[staff]",
    "GET,/docs/team,[team]",
    "GET,/docs/team/,[team]",
    "GET,/report/,[report]",
    "GET,/notes,[]",
    "GET,/docs/manual,[]",
    "POST,/users/ada/notes,[write]",
    "POST,/users/ada/x/notes,refused"
  })
  void theFirstRowThatMatchesDecidesWithThoseThatNearlyDid(
      String method, String path, String rules) {
    assertThat(words(ROUTES.rulesFor(method, path))).isEqualTo(rules);
  }

  @Test
  void aPreflightIsDecidedIfTheMethodThatItAnnouncesHasARow() {
    String path = "/users/ada/notes";
    assertThat(ROUTES.rulesFor(Sent.preflight("POST"), path).orElseThrow()).hasSize(1);
    Sent foreign = Sent.preflight("GET").with("Origin", "https://other.example");
    assertThat(ROUTES.rulesFor(foreign, "/docs/a").orElseThrow()).isEmpty();
    assertThat(ROUTES.rulesFor(Sent.preflight("PUT"), path)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "admin",
        "/admin/*",
        "/**/a",
        "/*.css",
        "/a**",
        "/<rest>",
        "/{*rest}",
        "/a%20b",
        "/a?b",
        "/a//b",
        "/a/../b",
        "/a;b",
        "/a ",
        "GET /a"
      })
  void aPathThatWouldNotMatchWhatItSeemsToIsRefused(String path) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Routes.builder().require(path, ANY))
        .withMessageContaining(path);
  }

  @Test
  void aRowThatCouldNeverApplyIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Routes.builder().open("/a/**").require("PUT", "/a/{b}", ANY))
        .withMessage("The row for PUT /a/{b} would never apply, since that for /a/** comes first");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Routes.builder().otherwise(ANY).open("/"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Routes.builder().require("put", "/a", ANY));
    assertThatIllegalArgumentException().isThrownBy(() -> Routes.builder().open("/a", "/b"));
  }
}
