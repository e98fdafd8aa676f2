package io.gafaelfawr.adapters.javalin.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.hash.Hashing;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.secret.Secret;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves the pages and their files from the jar. */
public final class Pages {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'%s; img-src 'self'%s; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
  private static final ImmutableMap<String, String> TYPES =
      ImmutableMap.of(
          "html",
          "text/html; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "svg",
          "image/svg+xml");

  /** Only files that exist are kept, so this cannot grow past what the jar holds. */
  private static final Map<String, byte[]> FILES = new ConcurrentHashMap<>();

  private Pages() {}

  /** Sends a page, with each {@code {{name}}} in it replaced by HTML. */
  public static void page(Call call, int status, String name, Map<String, String> parts) {
    String page =
        Pattern.compile("\\{\\{(\\w+)}}")
            .matcher(new String(read("web/" + name).orElseThrow(), UTF_8))
            .replaceAll(slot -> Matcher.quoteReplacement(parts.getOrDefault(slot.group(1), "")));
    secure(call, "html", false)
        .status(status)
        .header("Cache-Control", "no-cache, no-store")
        .result(page.getBytes(UTF_8));
  }

  /** Sends one of our own files, by its plain name. */
  public static void file(Call call, String name) {
    send(call, "web/", name, false);
  }

  /** Sends a file of the OpenAPI viewers, which draw their icons from data URLs. */
  public static void viewerFile(Call call, String name) {
    send(
        call,
        name.startsWith("swagger-ui")
            ? Build.webJar("swagger-ui")
            : name.equals("redoc.standalone.js") ? Build.webJar("redoc") : "web/",
        name,
        true);
  }

  /** Sends Redoc's page. Redoc writes its own style sheets, which a nonce lets in. */
  public static void redoc(Call call) {
    String nonce = Secret.random(new SecureRandom()).reveal();
    page(call, 200, "redoc.html", Map.of("nonce", nonce));
    call.context.header(
        "Content-Security-Policy", POLICY.formatted(" 'nonce-" + nonce + "'", " data:"));
  }

  private static void send(Call call, String folder, String name, boolean dataImages) {
    String type = name.substring(name.lastIndexOf('.') + 1);
    byte[] content =
        Optional.of(name)
            .filter(plain -> plain.matches("[a-z-]+(\\.[a-z]+){1,2}") && TYPES.containsKey(type))
            .flatMap(plain -> read(folder + plain))
            .orElseThrow(() -> RefusedException.notFound("There is no such file"));
    String tag = "\"" + Hashing.crc32c().hashBytes(content) + "\"";
    // Javalin answers 304 if the browser already has this tag.
    secure(call, type, dataImages)
        .header("Cache-Control", "no-cache")
        .header("ETag", tag)
        .result(content);
  }

  private static Context secure(Call call, String type, boolean dataImages) {
    return call.context
        .contentType(requireNonNull(TYPES.get(type)))
        .header("Content-Security-Policy", POLICY.formatted("", dataImages ? " data:" : ""))
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "no-referrer");
  }

  /** Returns a file from the jar. */
  public static Optional<byte[]> read(String resource) {
    return Optional.ofNullable(FILES.computeIfAbsent(resource, Pages::load));
  }

  private static byte @Nullable [] load(String resource) {
    // On the module path, a class finds only its own module's files, and its loader only others'.
    try (InputStream in =
        resource.startsWith("/")
            ? Pages.class.getClassLoader().getResourceAsStream(resource.substring(1))
            : Pages.class.getResourceAsStream("/io/gafaelfawr/adapters/javalin/" + resource)) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
