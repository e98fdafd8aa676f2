package io.gafaelfawr.adapters.javalin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Strings;
import io.gafaelfawr.testing.Client;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several logins in one browser, and long return URLs. */
class TabsTest {
  @AutoClose private static TestSite site;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, TestSite.GITHUB_SITE);
    site.gitHub();
    site.start();
  }

  private static String url(int tab, int length) {
    return Strings.padEnd(site.url + "/tab/" + tab + "?view=", length, 'x');
  }

  private static String begin(Client browser, String url) {
    return browser.get("/login?" + Client.query("rd", url)).redirectQuery().get("state");
  }

  private static Client.Reply finish(Client browser, String state) {
    return browser.get("/login?" + Client.query("code", "wren", "state", state));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300, 301, 2000, 8000})
  void sixTabsThatBeginAtOnceEachReturnToTheirOwnUrl(int length) {
    Client browser = site.client();
    var states = new ArrayList<String>();
    for (int tab = 0; tab < 6; tab++) {
      Client alone = site.client();
      states.add(begin(alone, url(tab, length)));
      browser.cookies.putAll(alone.cookies);
    }
    assertThat(browser.cookies.toString()).hasSizeLessThan(8000);
    assertThat(finish(site.client(), states.get(0)).header("Set-Cookie"))
        .as("another browser")
        .isNull();
    for (int tab : List.of(2, 5, 0, 1, 4, 3)) {
      assertThat(finish(browser, states.get(tab)).header("Location")).isEqualTo(url(tab, length));
    }
    assertThat(browser.cookies).containsOnlyKeys("gafaelfawr");
    assertThat(browser.get("/ingress/auth").status()).isEqualTo(200);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300, 2000})
  void abandonedLoginsMakeRoomForTheLatestSix(int length) {
    Client browser = site.client();
    List<String> states =
        IntStream.range(0, 40).mapToObj(tab -> begin(browser, url(tab, length))).toList();
    assertThat(browser.cookies.toString()).hasSizeLessThan(8000);
    assertThat(browser.get("/ingress/anonymous").header("Cookie")).isNull();
    for (int tab = 34; tab < 40; tab++) {
      assertThat(finish(browser, states.get(tab)).header("Location")).isEqualTo(url(tab, length));
    }
  }

  @Test
  void aLongerUrlIsRefused() {
    assertThat(site.client().get("/login?" + Client.query("rd", url(0, 8001))).error())
        .isEqualTo("422 invalid_return_url");
  }
}
