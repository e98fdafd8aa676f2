package io.gafaelfawr.adapters.http.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UserAgentsTest {
  @Test
  void browsersAndNamelessClientsMayLogIn() {
    assertThat(
            new String[] {
              "",
              "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
              "Mozilla/5.0 (Linux; Android 9; CUBOT X19) AppleWebKit/537.36 Chrome/120.0",
              "Lynx/2.9.0 libwww-FM/2.14",
              "Links (2.28; Linux; text)",
              "w3m/0.5.3"
            })
        .allMatch(UserAgents::mayBeBrowser);
  }

  @Test
  void programsMayNot() {
    assertThat(
            new String[] {
              "Java/17.0.15",
              "Java-http-client/21",
              "STILTS/3.4-7 Java/17.0.15",
              "Mozilla/4.0 (Linux 6.1) Java/1.8.0_402",
              "Mozilla/5.0 (compatible; Googlebot/2.1)",
              "curl/8.5.0",
              "python-requests/2.31",
              "OperatorKit/1"
            })
        .noneMatch(UserAgents::mayBeBrowser);
  }
}
