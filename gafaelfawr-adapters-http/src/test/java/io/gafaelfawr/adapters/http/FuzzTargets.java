package io.gafaelfawr.adapters.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.Authorization;
import io.gafaelfawr.adapters.http.internal.CookieCodec;
import io.gafaelfawr.adapters.http.internal.Presented;
import io.gafaelfawr.adapters.http.internal.ingress.IngressRule;
import io.gafaelfawr.adapters.http.internal.input.Decoding;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.http.internal.input.JsonText;
import io.gafaelfawr.adapters.http.internal.input.QuotaInput;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.UsernamePolicy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * What must hold for any input to each of our parsers. Jazzer runs one target, as {@code
 * docs/development.md} describes; {@code FuzzTargetsTest} runs them all on seeded input.
 */
public final class FuzzTargets {
  private static final Sealer FERNET = Storage.inMemory().sealer();
  private static final CookieCodec COOKIES = new CookieCodec(FERNET);

  static final ImmutableMap<String, Consumer<byte[]>> ALL =
      ImmutableMap.of(
          "token",
          text(
              input ->
                  Token.tryParse(input).ifPresent(token -> check(token.reveal().equals(input)))),
          "cookie",
          FuzzTargets::cookie,
          "authorization",
          text(
              input ->
                  Authorization.parse(input)
                      .token()
                      .ifPresent(
                          token ->
                              check(
                                  input.contains(token.reveal())
                                      || Authorization.basic(input)
                                          .orElseThrow()
                                          .toString()
                                          .contains(token.reveal())))),
          "fernet",
          bytes ->
              check(
                  FERNET.open(new String(bytes, UTF_8)).isEmpty()
                      && Arrays.equals(FERNET.open(FERNET.seal(bytes)).orElseThrow(), bytes)),
          "cursor",
          text(
              input ->
                  refusing(Cursor::parse, input)
                      .ifPresent(cursor -> check(Cursor.parse(cursor.toString()).equals(cursor)))),
          "duration",
          text(
              input ->
                  refusing(Scalars::duration, input)
                      .ifPresent(duration -> check(!duration.isNegative()))),
          "url",
          text(FuzzTargets::returnUrl),
          "form",
          text(
              input ->
                  refusing(form -> Input.ofQuery("body", form), input)
                      .flatMap(Input::singleValues)
                      .ifPresent(form -> check(form.size() <= 1000))),
          "json",
          FuzzTargets::json,
          "rule",
          text(FuzzTargets::rule));

  private static Consumer<byte[]> chosen;

  private FuzzTargets() {}

  public static void fuzzerInitialize(String[] arguments) {
    chosen =
        ImmutableMap.<String, Consumer<byte[]>>builder()
            .putAll(ALL)
            .putAll(OpenIdTargets.ALL)
            .putAll(AccountTargets.ALL)
            .buildOrThrow()
            .get(arguments[0]);
  }

  public static void fuzzerTestOneInput(byte[] input) {
    chosen.accept(input);
  }

  /** The input serves as a header, and as the content of a cookie that is properly encrypted. */
  private static void cookie(byte[] input) {
    String rest =
        Presented.in(List.of(new Header("Cookie", new String(input, ISO_8859_1)))).otherCookies();
    check(
        Arrays.stream(rest.split(";", -1))
            .noneMatch(
                cookie ->
                    cookie.contains("=")
                        && cookie.substring(0, cookie.indexOf('=')).trim().equals("gafaelfawr")));
    COOKIES
        .open(FERNET.seal(input))
        .ifPresent(session -> check(COOKIES.open(COOKIES.seal(session)).isPresent()));
  }

  /** Whatever parses can be read as the most deeply nested body, with problems but no exception. */
  private static void json(byte[] input) {
    refusing(unused -> JsonText.parse(Decoding.text(input)), "")
        .ifPresent(
            tree -> {
              Input body = Input.of(tree, "body");
              QuotaInput.read(body);
              body.at("expires").time();
              body.findings().rejectUnknownKeys();
            });
  }

  /** A rule that is accepted asks for every scope that it names, however the name is dressed. */
  private static void rule(String input) {
    refusing(
            query -> IngressRule.read(Input.ofQuery("query", query), "realm", UsernamePolicy.POSIX),
            input)
        .ifPresent(
            rule ->
                Splitter.on('&')
                    .splitToStream(input)
                    .filter(parameter -> parameter.matches("(?i)scopes?(\\[])?=[a-z:]+"))
                    .forEach(
                        parameter ->
                            check(
                                rule.access()
                                    .scopes()
                                    .contains(
                                        Scope.of(
                                            parameter.substring(parameter.indexOf('=') + 1))))));
  }

  /** A browser takes the host from after the last @ and before the first of / \ ? #. */
  private static void returnUrl(String input) {
    new AllowedHosts("a.b", true)
        .admit(input)
        .ifPresent(
            url -> {
              String authority =
                  url.toString().replaceFirst("(?i)^https?:[/\\\\]*", "").split("[/\\\\?#]", 2)[0];
              check(
                  ("."
                          + Ascii.toLowerCase(
                              authority.replaceFirst(".*@", "").replaceFirst(":[0-9]*$", "")))
                      .endsWith(".a.b"));
              check(
                  CharMatcher.inRange('!', '~').matchesAllOf(url.toString())
                      && WebUrl.tryParse(url.toString()).equals(Optional.of(url)));
            });
  }

  /**
   * Returns the input with a true value in place of each {@code $}, and all but that value's last
   * character in place of each {@code ^}. No fuzzer would guess a secret.
   */
  static String near(String real, String input) {
    return input.replace("$", real).replace("^", real.substring(0, real.length() - 1));
  }

  static Consumer<byte[]> text(Consumer<String> target) {
    return bytes -> target.accept(new String(bytes, UTF_8));
  }

  static <T> Optional<T> refusing(Function<String, T> parser, String input) {
    try {
      return Optional.of(parser.apply(input));
    } catch (IllegalArgumentException | InvalidInputException refusal) {
      return Optional.empty();
    }
  }

  static void check(boolean holds) {
    if (!holds) {
      throw new AssertionError("a parser's promise is broken");
    }
  }
}
