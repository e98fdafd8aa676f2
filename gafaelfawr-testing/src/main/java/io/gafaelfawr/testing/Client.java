package io.gafaelfawr.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** An HTTP client that keeps cookies for one site, and follows no redirect. */
public final class Client {
  public static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** A reply. */
  public record Reply(int status, HttpHeaders headers, String text) {
    /** Returns a header's value, or null. */
    public String header(String name) {
      return headers.firstValue(name).orElse(null);
    }

    public JsonNode json() {
      try {
        return JSON.readTree(text);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    /** Returns the status and the type of the first error, such as {@code 404 not_found}. */
    public String error() {
      return status + " " + json().findPath("type").asText();
    }

    public Map<String, String> redirectQuery() {
      return parameters(URI.create(header("Location")).getRawQuery());
    }
  }

  public final Map<String, String> cookies;
  private final String base;
  private final Map<String, String> headers;
  private final HttpClient http;

  public Client(String base) {
    this(base, HTTP);
  }

  public Client(String base, HttpClient http) {
    this(base, http, Map.of(), new ConcurrentHashMap<>());
  }

  private Client(
      String base, HttpClient http, Map<String, String> headers, Map<String, String> cookies) {
    this.base = base;
    this.http = http;
    this.headers = headers;
    this.cookies = cookies;
  }

  /** Returns a client with the same cookies that also sends a header. */
  public Client with(String name, String value) {
    var more = new HashMap<>(headers);
    more.put(name, value);
    return new Client(base, http, more, cookies);
  }

  public Map<String, String> headers() {
    return headers;
  }

  public Client bearer(String token) {
    return with("Authorization", "Bearer " + token);
  }

  public Reply get(String target) {
    return send("GET", target, null);
  }

  /** Posts a form of names and values. */
  public Reply form(String target, String... fields) {
    return with("Content-Type", "application/x-www-form-urlencoded")
        .send("POST", target, query(fields));
  }

  /** Sends bytes as they are, or text with each single quote turned into a double one. */
  public Reply send(String method, String target, Object body) {
    byte[] bytes =
        body instanceof String text ? text.replace('\'', '"').getBytes(UTF_8) : (byte[]) body;
    var request =
        HttpRequest.newBuilder(URI.create(target.startsWith("/") ? base + target : target))
            .timeout(Duration.ofSeconds(30))
            .method(
                method,
                bytes == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofByteArray(bytes));
    // Under Java's own name, a request for HTML would not count as a browser's.
    request.header("User-Agent", "Mozilla/5.0");
    headers.forEach(request::setHeader);
    if (!cookies.isEmpty()) {
      request.header(
          "Cookie",
          new TreeMap<>(cookies).entrySet().stream().map(Object::toString).collect(joining("; ")));
    }
    HttpResponse<String> response =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    for (String cookie : response.headers().allValues("Set-Cookie")) {
      String[] pair = cookie.split(";", 2)[0].split("=", 2);
      cookies.compute(pair[0], (name, old) -> pair[1].isEmpty() ? null : pair[1]);
    }
    return new Reply(response.statusCode(), response.headers(), response.body());
  }

  /** Returns names and values as a query string. */
  public static String query(String... fields) {
    return IntStream.range(0, fields.length / 2)
        .mapToObj(i -> fields[2 * i] + "=" + URLEncoder.encode(fields[2 * i + 1], UTF_8))
        .collect(joining("&"));
  }

  public static Map<String, String> parameters(String query) {
    return Arrays.stream(requireNonNullElse(query, "").split("&", -1))
        .filter(pair -> pair.contains("="))
        .map(pair -> pair.split("=", 2))
        .collect(toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
  }

  public static String basic(String username, String password) {
    return "Basic "
        + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8));
  }
}
