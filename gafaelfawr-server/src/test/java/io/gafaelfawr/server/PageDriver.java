package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.deque.html.axecore.selenium.AxeBuilder;
import com.google.common.collect.Iterables;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Programs;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;

/** Works the token page in Chromium. Pictures of every page are left in {@code target/screens}. */
abstract class PageDriver {
  static final String MARKUP = "<img src=x onerror=alert(1)>";

  static ChromeDriver browser;

  @BeforeAll
  static void openBrowser(@TempDir Path profile) {
    browser =
        Chromium.start(
            profile,
            options -> options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL")));
    emulate(1200, "light");
  }

  @AfterAll
  static void quit() {
    browser.quit();
  }

  @AfterEach
  void theConsoleIsClean() {
    assertThat(consoleErrors()).isEmpty();
  }

  /** Puts Caddy before the site and an application that needs {@code read:all}. */
  static void startCaddy(TestSite site, Path folder, int port, Stub application)
      throws IOException {
    site.write(
        "Caddyfile",
        Files.readString(TestSite.ROOT.resolve("deploy/caddy/Caddyfile"))
            .replaceFirst("(?m)^http://.* \\{$", "http://:8000 {")
            .replaceAll(":8080\\b", ":" + site.port)
            .replaceAll(":8000\\b", ":" + port)
            .replaceAll(":3000\\b", ":" + application.port));
    site.write("protect.caddy", ProxyContract.generated(site, "caddy", "--scope read:all"));
    site.write("anonymous.caddy", ProxyContract.generated(site, "caddy", "--anonymous"));
    site.own(
        new Daemon(
            port,
            folder.resolve("caddy.log"),
            Map.of("XDG_CONFIG_HOME", folder.toString(), "XDG_DATA_HOME", folder.toString()),
            Programs.debian("caddy"),
            "run",
            "--config",
            folder.resolve("Caddyfile")));
  }

  static List<String> consoleErrors() {
    return browser.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        // This is how the page learns that a username is nobody's.
        .filter(message -> !message.matches(".*/people/[a-z]+ .*status of 404.*"))
        .toList();
  }

  private static void emulate(int width, String scheme) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width",
            width,
            "height",
            width > 600 ? 760 : 1100,
            "deviceScaleFactor",
            1,
            "mobile",
            false));
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  static void see(String text) {
    await()
        .pollInterval(Duration.ofMillis(30))
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              assertThat(browser.executeScript("return document.querySelector('[aria-busy]')"))
                  .isNull();
              assertThat(browser.executeScript("return document.body.innerText"))
                  .asString()
                  .contains(text);
            });
  }

  /** Returns the last match, which is the one in a dialog, once there is any. */
  static WebElement find(By what) {
    return Iterables.getLast(
        await()
            .pollInterval(Duration.ofMillis(20))
            .until(() -> browser.findElements(what), found -> !found.isEmpty()));
  }

  /** Presses a button or follows a link by keyboard, within the dialog if one is open. */
  static void press(String name) {
    String within =
        Boolean.TRUE.equals(
                browser.executeScript("return !!document.querySelector('dialog[open]')"))
            ? "//dialog"
            : "";
    find(By.xpath(
            within
                + "//*[self::button or self::a][@aria-label=\"%1$s\" or (not(@aria-label) and .=\"%1$s\")]"
                    .formatted(name)))
        .sendKeys(Keys.ENTER);
  }

  static void type(String field, CharSequence text) {
    WebElement input = find(By.name(field));
    if (!input.getTagName().equals("select")) {
      input.clear();
    }
    input.sendKeys(text);
  }

  static void tick(String value) {
    find(By.cssSelector("input[value='" + value + "']")).sendKeys(Keys.SPACE);
  }

  /** Checks and photographs the page, wide in light and narrow in dark. */
  static void inspect(String name, String expectedText) throws IOException {
    see(expectedText);
    for (int width : List.of(380, 1200)) {
      emulate(width, width < 600 ? "dark" : "light");
      assertThat(
              new AxeBuilder()
                  .setLegacyMode(true).analyze(browser).getViolations().stream()
                      .map(rule -> rule.getId() + " " + rule.getNodes().get(0).getHtml()))
          .as(name)
          .isEmpty();
      assertThat(
              browser.executeScript(
                  "return document.documentElement.scrollWidth <= innerWidth && !document.querySelector('img[src=x]')"))
          .as(name)
          .isEqualTo(true);
      Files.write(
          Files.createDirectories(Path.of("target/screens")).resolve(width + "-" + name + ".png"),
          browser.getScreenshotAs(OutputType.BYTES));
    }
  }
}
