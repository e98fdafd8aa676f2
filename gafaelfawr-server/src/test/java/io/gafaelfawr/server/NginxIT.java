package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;

class NginxIT extends ProxyContract {
  @Override
  void startProxy(TestSite site) throws IOException {
    deploy(site, "nginx");
    String block = generated(site, "nginx", "--scope read:all --service demo");
    assertThat(Files.readString(folder.resolve("nginx.conf")))
        .as("the example is what proxy-config prints")
        .containsIgnoringWhitespaces(block.replaceAll("#.*", ""));
    site.own(
        new Daemon(
            proxyPort,
            folder.resolve("nginx.log"),
            Map.of(),
            "/usr/sbin/nginx",
            "-p",
            folder,
            "-c",
            "nginx.conf",
            "-e",
            "stderr"));
  }
}
