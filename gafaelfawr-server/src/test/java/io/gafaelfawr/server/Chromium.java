package io.gafaelfawr.server;

import io.gafaelfawr.testing.Programs;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** A browser with no window, which can reach nothing but loopback. */
final class Chromium {
  private Chromium() {}

  static ChromeDriver start(Path profile, Consumer<ChromeOptions> more) {
    var options =
        new ChromeOptions()
            .setBinary(Programs.debian("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost",
                "--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    more.accept(options);
    return new ChromeDriver(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Programs.debian("chromedriver").toFile())
            .build(),
        options);
  }
}
