package io.gafaelfawr.server;

import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

class NginxIT extends ProxyContract {
  @Override
  void startProxy(TestSite site) throws IOException {
    try (Stream<Path> files = Files.list(TestSite.ROOT.resolve("deploy/nginx"))) {
      for (Path file : files.toList()) {
        site.write(
            file.getFileName().toString(),
            Files.readString(file)
                .replace(":8080", ":" + site.port)
                .replace(":8000", ":" + proxyPort)
                .replace(":3000", ":" + application.port)
                .replace("/tmp/", folder + "/"));
      }
    }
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
