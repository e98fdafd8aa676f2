package io.gafaelfawr.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.server.internal.cli.Cli;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Loads the classes that a start needs, so that the launcher can have the JVM archive them. It
 * works in a temporary folder, and talks only to its own ports on loopback.
 */
final class Training {
  private static final String CONFIG =
      """
      oidcServer: {enabled: true}
      quota: {default: {api: {demo: 10}}}
      """;

  private Training() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("gafaelfawr-training");
    try {
      train(folder);
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    System.exit(0);
  }

  private static void train(Path folder) throws IOException, InterruptedException {
    int port;
    int decisionPort;
    try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = probe.getLocalPort();
      decisionPort = second.getLocalPort();
    }
    String address = "127.0.0.1:" + port;
    Map<String, String> standalone = settings(folder, "standalone", CONFIG);
    String token = run(standalone, "create-token", "bot-training").strip();
    var server =
        new Thread(
            () ->
                run(
                    standalone,
                    "run",
                    "--port",
                    Integer.toString(port),
                    "--decision-port",
                    Integer.toString(decisionPort)));
    server.start();
    while (server.isAlive() && !get(address, "/health", token)) {
      server.join(50);
    }
    for (String path :
        List.of(
            "/ingress/auth?service=demo&notebook=true",
            "/ingress/auth?scope=none",
            "/auth/api/v1/user-info",
            "/auth/api/v1/token-info")) {
      get(address, path, token);
      get("127.0.0.1:" + decisionPort, path, token);
    }

    // These clients get as far as finding that the port speaks another protocol.
    String directory =
        "ldap: {url: 'ldap://%s', userBaseDn: o=a, groupBaseDn: o=a}\noidc: {clientId: a, clientSecret: a, issuer: 'http://%1$s'}"
            .formatted(address);
    Map<String, String> withDirectory = settings(folder, "directory", directory);
    run(withDirectory, "init");
    run(withDirectory, "explain", "nobody");
    Storage.rehearse(address);
    server.interrupt();
    server.join();
  }

  private static Map<String, String> settings(Path folder, String name, String yaml)
      throws IOException {
    return Map.of(
        "GAFAELFAWR_DATA_DIR",
        folder.resolve(name).toString(),
        "GAFAELFAWR_CONFIG_PATH",
        Files.writeString(folder.resolve(name + ".yaml"), yaml).toString());
  }

  private static String run(Map<String, String> environment, String... arguments) {
    var out = new ByteArrayOutputStream();
    new Cli(environment, out, OutputStream.nullOutputStream()).run(arguments);
    return out.toString(UTF_8);
  }

  private static boolean get(String address, String path, String token) {
    try {
      var request =
          (HttpURLConnection)
              URI.create("http://" + address + path).toURL().openConnection(Proxy.NO_PROXY);
      request.setRequestProperty("Authorization", "Bearer " + token);
      request.setRequestProperty("X-Original-URL", "http://" + address);
      return request.getResponseCode() > 0;
    } catch (IOException notListening) {
      return false;
    }
  }
}
