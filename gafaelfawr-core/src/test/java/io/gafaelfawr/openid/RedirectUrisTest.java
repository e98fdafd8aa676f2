package io.gafaelfawr.openid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedirectUrisTest {
  private static final List<String> REGISTERED =
      List.of(
          "https://app.example/cb?v=1",
          "http://127.0.0.1/done",
          "http://[::1]:8000",
          "org.example.app:/in");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://app.example/",
        "http://127.0.0.1.example.org/",
        "http://127.0.0.1@example.org/",
        "http://localhost:80@example.org/",
        "https://app.example/#x",
        "https://*.example/",
        "https://me@app.example/",
        "https://app.example/a b",
        "javascript:alert(1)",
        "data:/x",
        "app:/in",
        "/cb",
        "http://localhost/%zz",
        "https://app.example/?state=1",
        ""
      })
  void whatCouldLeadElsewhereCannotBeRegistered(String uri) {
    assertThatThrownBy(() -> RedirectUris.check(uri)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void onlyALoopbackPortIsFree() {
    assertThat(
            List.of(
                "https://app.example/cb?v=1",
                "http://127.0.0.1:49731/done",
                "http://[::1]:1/",
                "org.example.app:/in"))
        .allMatch(uri -> RedirectUris.admit(REGISTERED, uri));
    assertThat(
            List.of(
                "https://app.example/cb",
                "https://app.example:443/cb?v=1",
                "https://APP.example/cb?v=1",
                "http://localhost/done",
                "http://127.0.0.1:1/done/",
                "org.example.app://in"))
        .noneMatch(uri -> RedirectUris.admit(REGISTERED, uri));
  }

  @Test
  void noChangeOfOneCharacterIsAdmittedButToALoopbackPort() {
    var random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String uri = REGISTERED.get(random.nextInt(REGISTERED.size()));
      String changed =
          new StringBuilder(uri)
              .insert(random.nextInt(uri.length() + 1), (char) random.nextInt(128))
              .toString();
      assertThat(RedirectUris.admit(REGISTERED, changed))
          .as(changed)
          .isEqualTo(changed.matches("http://\\[::1]:([0-9]{5}|8000/)"));
    }
  }

  @Test
  void anOriginIsAWebUrisSchemeHostAndPort() {
    assertThat(List.of("https://app.example", "http://127.0.0.1:5173"))
        .allMatch(RedirectUrisTest::isOrigin);
    assertThat(
            List.of(
                "http://app.example",
                "https://app.example:8443",
                "https://app.example.org",
                "http://localhost",
                "null"))
        .noneMatch(RedirectUrisTest::isOrigin);
  }

  private static boolean isOrigin(String origin) {
    return REGISTERED.stream().anyMatch(uri -> RedirectUris.hasOrigin(uri, origin));
  }
}
