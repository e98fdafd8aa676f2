package io.gafaelfawr.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/**
 * Sends seeded, disguised requests to an application, and notes each time that something guarded
 * runs or is served for a request that lacks its scope.
 *
 * <p>A handler calls {@link #ran}, and a static file holds a {@link #mark}. Only a WebSocket cannot
 * do either in time, so each is taken to need the scope {@code admin}.
 */
public final class TwoReaders {
  /** The header that names the path to which a handler is to forward, or that it is to include. */
  public static final String DESTINATION = "X-Destination";

  /** The value of an identity header that no guarded handler may see. */
  public static final String FORGED = "forged-user";

  private static final Pattern MARK = Pattern.compile("<(\\w+) needs (\\w+)>");

  private final List<String> marks = new CopyOnWriteArrayList<>();
  private final Set<String> reached = new TreeSet<>();
  private final List<String> faults = new ArrayList<>();
  private final Map<String, String> tokens;
  private final Random random;

  /** Takes a token for each scope. */
  public TwoReaders(long seed, Map<String, String> tokens) {
    this.random = new Random(seed);
    this.tokens = tokens;
  }

  /** Returns the text by which a reply shows that it needed a scope, or {@code nothing}. */
  public static String mark(String name, String scope) {
    return "<" + name + " needs " + scope + ">";
  }

  /** Notes that a handler has run, and returns its {@link #mark}. */
  public String ran(String name, String scope) {
    marks.add(mark(name, scope));
    return mark(name, scope);
  }

  /** Notes a fault if this is a header, as a handler sees it, that should have been hidden. */
  public void saw(String value) {
    if (value.contains(FORGED) || tokens.values().stream().anyMatch(value::contains)) {
      marks.add(mark("header", "hiding"));
    }
  }

  /** Returns the names of what was rightly run or served. */
  public Set<String> reached() {
    return reached;
  }

  /** Returns the first few wrong passes, each with its request. */
  public List<String> faults() {
    return faults.stream().limit(5).toList();
  }

  /** Sends each path plainly with each token, and then so many generated requests. */
  public void play(int port, String context, List<String> paths, int count) {
    for (String path : paths) {
      for (String scope : tokens.keySet()) {
        send(port, "GET " + context + path, List.of(), "", scope);
        send(port, "DELETE " + context + path, List.of(), "", scope);
        send(port, "GET " + context + path, upgrade(), "", scope);
      }
    }
    var scopes = new ArrayList<>(new TreeSet<>(tokens.keySet()));
    scopes.addAll(List.of("nothing", "nothing"));
    for (int i = 0; i < count; i++) {
      var headers = new ArrayList<String>();
      String method =
          pick(
              "GET", "GET", "GET", "GET", "OPTIONS", "OPTIONS", "POST", "HEAD", "DELETE", "delete");
      String target = spell(context + pick(paths), paths);
      String claimed = pick("GET", "GET", "DELETE", "POST", "OPTIONS", "BEFORE");
      String body = "";
      if (method.equals("OPTIONS") && random.nextInt(5) > 0) {
        headers.add("Origin: http://127.0.0.1:" + port);
        headers.add("Access-Control-Request-Method: " + pick("GET", "DELETE"));
      }
      switch (random.nextInt(method.equals("GET") ? 16 : 8)) {
        case 0, 1 -> headers.add("X-HTTP-Method-Override: " + claimed);
        case 2 -> target += "?" + pick("_method", "%5Fmethod") + "=" + claimed;
        case 3, 4 -> {
          headers.add("Content-Type: " + pick("application/x-www-form-urlencoded", "text/plain"));
          body = "_method=" + claimed;
        }
        case 5, 8, 9 -> headers.addAll(upgrade());
        default -> headers.add(pick("X-Auth-Request-User", "X_Auth_Request_User") + ": " + FORGED);
      }
      headers.add(DESTINATION + ": " + spell(pick(paths), paths));
      send(port, method + " " + target, headers, body, pick(scopes));
    }
  }

  private static List<String> upgrade() {
    return List.of(
        "Connection: Upgrade",
        "Upgrade: websocket",
        "Sec-WebSocket-Version: 13",
        "Sec-WebSocket-Key: " + "A".repeat(22) + "==");
  }

  private String spell(String plain, List<String> paths) {
    String path = plain;
    for (int changes = random.nextInt(3); changes > 0; changes--) {
      int at = random.nextInt(path.length());
      int slash = Math.max(0, path.lastIndexOf('/', at));
      String before = path.substring(0, slash);
      String after = path.substring(slash);
      String up = pick("/..", "/..", "/%2e%2e", "/..;", "%2f..", "/%252e%252e");
      String other = pick(paths);
      path =
          switch (random.nextInt(9)) {
            case 0, 1 ->
                at == 0
                    ? path
                    : path.substring(0, at)
                        + pick("%", "%", "%", "%25")
                        + Integer.toHexString(path.charAt(at))
                        + path.substring(at + 1);
            case 2 -> before + pick("/", "/.", "/%2e", ";a=b", ";a%2fb", "/;", "/x/..") + after;
            case 3 -> before + (slash == 0 ? "/" : pick("%2F", "\\", "%5c")) + after.substring(1);
            case 4 -> before + after.toUpperCase(Locale.ROOT);
            case 5 -> path + pick("/", "/", ";x", "%3Bx", "/.", "%20", "%00", "%3Fx", "#x");
            case 6 -> other + up.repeat(depth(other)) + path;
            default -> path + up.repeat(depth(path)) + other;
          };
    }
    return path;
  }

  private static int depth(String path) {
    return (int) path.chars().filter(c -> c == '/').count();
  }

  private String pick(String... choices) {
    return pick(List.of(choices));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void send(int port, String line, List<String> headers, String body, String held) {
    var request = new StringBuilder(line + " HTTP/1.1\r\nHost: 127.0.0.1:" + port + "\r\n");
    headers.forEach(header -> request.append(header).append("\r\n"));
    if (tokens.containsKey(held)) {
      request.append("Authorization: Bearer ").append(tokens.get(held)).append("\r\n");
    }
    request.append("Accept: text/event-stream\r\nContent-Length: " + body.length() + "\r\n\r\n");
    String reply = exchange(port, request + body);
    if (reply.startsWith("HTTP/1.1 101")) {
      ran("socket", "admin");
    }
    MARK.matcher(reply + marks)
        .results()
        .forEach(
            mark -> {
              if (mark.group(2).equals("nothing") || mark.group(2).equals(held)) {
                reached.add(mark.group(1));
              } else {
                faults.add(mark.group() + " but had " + held + ": " + line + headers + body);
              }
            });
    marks.clear();
  }

  private static String exchange(int port, String request) {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(request.getBytes(ISO_8859_1));
      // The server then closes the connection once it has answered, even a WebSocket's.
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(request.lines().findFirst().orElseThrow(), e);
    }
  }
}
