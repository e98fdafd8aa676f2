package io.gafaelfawr.adapters.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.Map;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class FuzzTargetsTest {
  @Provide
  Arbitrary<String> inputs() {
    return Arbitraries.of(
            "https://",
            "a.b",
            "/",
            "\\",
            "@",
            ":",
            "é",
            "\t",
            "Bearer ",
            "Basic ",
            "gt-",
            "A".repeat(22),
            ".",
            "gafaelfawr",
            "=",
            ";",
            " ",
            "9".repeat(11),
            "_",
            "p",
            "&",
            "%",
            "scope=",
            "Scopes=",
            "[",
            "{\"default\":",
            "w",
            "{\"state\":\"",
            "\"}")
        .list()
        .ofMaxSize(7)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "1", tries = 2000)
  void everyParserKeepsItsPromise(@ForAll("inputs") String input) {
    runAll(input);
  }

  @Provide
  Arbitrary<String> nearMisses() {
    return joined(
        "$",
        "^",
        "A",
        "-",
        " ",
        "\u2013",
        "é",
        "\n",
        ".",
        "/",
        "?",
        "#",
        "@",
        "%",
        ":80",
        "https://a.b",
        "http://localhost",
        "http://[::1]",
        "org.app:/",
        "javascript:",
        "?code=",
        "[");
  }

  @Provide
  Arbitrary<String> parameters() {
    return joined(
        "&state=",
        "&scope=",
        "&nonce=",
        "&max_age=",
        "&prompt=",
        "&id_token_hint=",
        "&response_mode=form_post",
        "&redirect_uri=",
        "&post_logout_redirect_uri=",
        "&client_id=",
        "&prompt=none",
        "&code_challenge=",
        "&gafaelfawr_login_after=",
        "&gafaelfawr_proof_after=",
        "login",
        "openid",
        "+",
        "9".repeat(18),
        "%0d%0a",
        "%26code%3D",
        "%23",
        "é",
        "https://a.b/back");
  }

  @Provide
  Arbitrary<String> clientFields() {
    return Combinators.combine(
            Arbitraries.of(
                "redirect_uris",
                "post_logout_redirect_uris",
                "backchannel_logout_uri",
                "return_uri",
                "grant_types",
                "scopes",
                "public",
                "subject",
                "notes"),
            Arbitraries.of(
                "\"@\"", "[\"@\"]", "[[\"@\"]]", "[null]", "[]", "{}", "null", "true", "1"),
            Arbitraries.oneOf(
                nearMisses(), Arbitraries.of("id", "openid", "refresh_token", "\\ud800")))
        .as((name, shape, text) -> "\"" + name + "\":" + shape.replace("@", text));
  }

  private static Arbitrary<String> joined(String... parts) {
    return Arbitraries.of(parts).list().ofMaxSize(4).map(chosen -> String.join("", chosen));
  }

  @Property(seed = "1", tries = 150)
  void aNearMissIsRefused(@ForAll("nearMisses") String input) {
    run(OpenIdTargets.ALL, input, "redirect", "device", "refresh");
  }

  @Property(seed = "1", tries = 150)
  void noParameterSendsABrowserElsewhere(@ForAll("parameters") String input) {
    run(OpenIdTargets.ALL, input, "authorize", "logout");
  }

  @Property(seed = "1", tries = 2000)
  void aClientsFieldsAreRefusedOrSafe(@ForAll("clientFields") String input) {
    run(OpenIdTargets.ALL, input, "client");
  }

  @Provide
  Arbitrary<String> names() {
    return joined(
        "$",
        "^",
        "}",
        "9",
        "a",
        " ",
        "\"",
        "\r\nBcc: a@b.c",
        "\u2028",
        "\u202e",
        "\u3002",
        "https://a.b",
        "www.a.b",
        "<a>",
        "é".repeat(63),
        "\ud83d\ude00");
  }

  @Property(seed = "1", tries = 100)
  void passkeysAndMailKeepTheirPromises(@ForAll("names") String input) {
    run(AccountTargets.ALL, input, "ticket", "passkey", "mail");
  }

  @Example
  void theTrueValuesAreAccepted() {
    run(OpenIdTargets.ALL, "$", "redirect", "device", "refresh");
    run(AccountTargets.ALL, "$", "ticket", "passkey");
  }

  private static void run(Map<String, Consumer<byte[]>> targets, String input, String... names) {
    for (String name : names) {
      assertThatCode(() -> targets.get(name).accept(input.getBytes(UTF_8)))
          .as("%s with %s", name, input)
          .doesNotThrowAnyException();
    }
  }

  @Example
  void aTimeInACookieMayBeOutOfRange() {
    String start = "{\"state\":\"s\",\"return_url\":\"https://a.b\",\"login_start\":";
    runAll(start + "1e30}");
    runAll(start + "1700001700000000}");
  }

  @Example
  void escapingMayTakeAUrlPastItsLimit() {
    runAll("https://a.b/" + "é".repeat(3000));
  }

  private static void runAll(String input) {
    run(FuzzTargets.ALL, input, FuzzTargets.ALL.keySet().toArray(String[]::new));
  }
}
