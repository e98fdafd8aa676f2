package io.gafaelfawr.adapters.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Strings;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.JsonText;
import io.gafaelfawr.internal.Times;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenKey;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of the {@code gafaelfawr} cookie. */
public final class CookieCodec {
  /** How much of a stored return URL the session's cookie repeats, and a login's own cookie. */
  private static final int WHOLE_URL = 2000;

  private static final int PAGE_URL = 200;

  private static final Pattern FRACTION = Pattern.compile("\\.(\\d{1,9})");

  private final Sealer sealer;

  public CookieCodec(Sealer sealer) {
    this.sealer = sealer;
  }

  public String seal(BrowserSession session) {
    ObjectNode node = Json.object();
    session
        .credentials()
        .ifPresent(
            credentials -> {
              node.put("token", credentials.token().reveal());
              Json.put(node, "impersonation", credentials.impersonation().map(Token::reveal));
            });
    if (!session.replaced().isEmpty()) {
      session.replaced().stream().map(TokenKey::value).forEach(node.putArray("replaced")::add);
    }
    Json.put(node, "csrf", session.csrf().map(Secret::reveal));
    Json.put(node, "github", session.grant().map(Secret::reveal));
    session.attempt().ifPresent(attempt -> write(node, attempt, WHOLE_URL));
    // While a login is under way, the other tabs have cookies of their own.
    session
        .otherTab()
        .filter(unused -> session.attempt().isEmpty())
        .ifPresent(
            tab ->
                node.put("other_state", tab.state().reveal())
                    .put("other_url", tab.returnUrl().toString()));
    return sealer.seal(Json.bytes(node));
  }

  /** Returns the value of one login's own cookie, which {@link #open} reads too. */
  String seal(LoginAttempt attempt) {
    ObjectNode node = Json.object();
    write(node, attempt, PAGE_URL);
    return sealer.seal(Json.bytes(node));
  }

  private static void write(ObjectNode node, LoginAttempt attempt, int room) {
    LoginAttempt.Notes notes = attempt.notes();
    String url = attempt.returnUrl().toString();
    node.put("state", attempt.state().reveal())
        .put("return_url", notes.parked() && url.length() > room ? shorten(url) : url);
    Json.put(node, "login_seed", attempt.seed().map(Secret::reveal));
    Json.put(
        node, "login_start", attempt.started().map(time -> time.toString().replace("Z", "+00:00")));
    notes.maxAge().ifPresent(age -> node.put("max_age", age.toSeconds()));
    Json.put(node, "replaces", notes.replaces().map(TokenKey::value));
    // Only a login that an earlier release or the reference began lacks this field.
    if (!notes.inherited()) {
      node.put("retried", notes.retried());
    }
    if (notes.parked()) {
      node.put("parked", true);
    }
  }

  /** Returns where to go should the stored URL be lost: its page, or else its host. */
  private static String shorten(String url) {
    String page = url.replaceFirst("[?#].*", "");
    return page.length() <= PAGE_URL ? page : page.replaceFirst("(//[^/]*).*", "$1/");
  }

  /** Returns what a cookie holds. One that cannot be read counts as absent. */
  public Optional<BrowserSession> open(String value) {
    boolean quoted = value.length() >= 2 && value.startsWith("\"") && value.endsWith("\"");
    try {
      return sealer
          .open(quoted ? value.substring(1, value.length() - 1) : value)
          .map(plain -> JsonText.parse(new String(plain, UTF_8)))
          .filter(JsonNode::isObject)
          .map(CookieCodec::read);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static BrowserSession read(JsonNode node) {
    return new BrowserSession(
        token(node, "token").map(token -> new Credentials(token, token(node, "impersonation"))),
        secret(node, "csrf"),
        secret(node, "github"),
        secret(node, "state")
            .flatMap(
                state ->
                    url(node, "return_url")
                        .map(
                            url ->
                                new LoginAttempt(
                                    state,
                                    secret(node, "login_seed"),
                                    url,
                                    text(node, "login_start").map(CookieCodec::time),
                                    notes(node)))),
        secret(node, "other_state")
            .flatMap(
                state ->
                    url(node, "other_url").map(url -> new BrowserSession.OtherTab(state, url))),
        List.of(),
        node.path("replaced").valueStream().map(key -> TokenKey.of(key.asText())).toList());
  }

  private static LoginAttempt.Notes notes(JsonNode node) {
    return new LoginAttempt.Notes(
        text(node, "max_age").map(Long::parseLong).map(Duration::ofSeconds),
        text(node, "replaces").map(TokenKey::of),
        node.path("retried").asBoolean(),
        node.path("parked").asBoolean(),
        !node.has("retried"));
  }

  /** The fraction of a second tells which of two tabs is the older. */
  private static Instant time(String text) {
    Matcher fraction = FRACTION.matcher(text);
    return Times.parse(text)
        .plusNanos(fraction.find() ? Long.parseLong(Strings.padEnd(fraction.group(1), 9, '0')) : 0);
  }

  private static Optional<Token> token(JsonNode node, String field) {
    return text(node, field).flatMap(Token::tryParse);
  }

  private static Optional<Secret> secret(JsonNode node, String field) {
    return text(node, field).map(Secret::of);
  }

  private static Optional<WebUrl> url(JsonNode node, String field) {
    return text(node, field).flatMap(WebUrl::tryParse);
  }

  private static Optional<String> text(JsonNode node, String field) {
    return Optional.of(node.path(field))
        .filter(value -> !value.isMissingNode() && !value.isNull())
        .map(JsonNode::asText);
  }
}
