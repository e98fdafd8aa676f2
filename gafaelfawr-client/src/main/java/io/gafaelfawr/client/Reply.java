package io.gafaelfawr.client;

import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.base.Ascii;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a gateway said to a question about a path: a value, a refusal, or nothing of use. */
record Reply(String path, int status, JsonNode body) {
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  static Reply of(String path, int status, byte[] body) {
    try {
      return new Reply(path, status, JSON.readTree(body));
    } catch (IOException e) {
      // Its message quotes the body, which may hold a token.
      return new Reply(path, status, MissingNode.getInstance());
    }
  }

  static UnavailableException unavailable(String what) {
    return new UnavailableException(Source.PROVIDER, "The gateway " + what);
  }

  /** Returns the value, or throws {@link RefusedException} or {@link UnavailableException}. */
  <T> T read(Function<JsonNode, T> reader) {
    if (status != 200 && status != 201) {
      throw failure();
    }
    try {
      return reader.apply(body);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw unavailable("sent a reply to " + path + " that cannot be read: " + e.getMessage());
    }
  }

  /** Returns whether the gateway found no token at all in the question. */
  boolean foundNoToken() {
    return status == 401 && problem("type").equals("no_authorization");
  }

  private RuntimeException failure() {
    String words = problem("msg");
    String said =
        "answered " + path + " with status " + status + (words.isEmpty() ? "" : ": " + words);
    Optional<Reason> reason = reason();
    if (reason.isPresent()) {
      return new RefusedException(reason.get(), "The gateway " + said);
    }
    boolean astray = status / 100 == 3 || status == 404;
    return unavailable(said + (astray ? "; check its URL, since redirects are not followed" : ""));
  }

  private Optional<Reason> reason() {
    String type = problem("type");
    Optional<Reason> named =
        Stream.of(Reason.values())
            .filter(reason -> Ascii.equalsIgnoreCase(reason.name(), type))
            .findFirst();
    return switch (status) {
      case 401 -> Optional.of(Reason.INVALID_TOKEN);
      case 403, 409, 422 -> named.or(() -> Optional.of(Reason.PERMISSION_DENIED));
      // Only a user can be missing. Any other path is missing because the URL is wrong.
      case 404 -> named.filter(reason -> reason != Reason.NOT_FOUND || path.startsWith("/users/"));
      default -> Optional.empty();
    };
  }

  /** Returns a field of the first error, fit for a log. The detail is a list or a lone object. */
  private String problem(String field) {
    JsonNode detail = body.path("detail");
    String text = (detail.isArray() ? detail.path(0) : detail).path(field).asText("");
    // Whatever is as long as a token's secret may be one, or a cookie.
    return Ascii.truncate(text.replaceAll("[\\w=+/-]{22,}", "..."), 300, "...")
        .replaceAll("\\p{Cc}", " ");
  }
}
