package io.gafaelfawr.adapters.http;

import static io.gafaelfawr.adapters.http.FuzzTargets.check;
import static io.gafaelfawr.adapters.http.FuzzTargets.near;
import static io.gafaelfawr.adapters.http.FuzzTargets.refusing;
import static io.gafaelfawr.adapters.http.FuzzTargets.text;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.adapters.http.internal.input.ClientInput;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.http.internal.input.JsonText;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.openid.ClientCredentials;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.GrantType;
import io.gafaelfawr.openid.IdTokenSigner;
import io.gafaelfawr.openid.OAuthException;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import java.net.URI;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The {@link FuzzTargets} for what applications send. */
final class OpenIdTargets {
  private static final String BACK = "https://a.b/back";
  private static final ClientCredentials APP = new ClientCredentials("app", Secret.of(""));

  static final ImmutableMap<String, Consumer<byte[]>> ALL =
      ImmutableMap.of(
          "client", text(OpenIdTargets::client),
          "redirect", onSite(OpenIdTargets::redirect),
          "authorize", onSite(OpenIdTargets::authorize),
          "logout", onSite(OpenIdTargets::logout),
          "device", onSite(OpenIdTargets::device),
          "refresh", onSite(OpenIdTargets::refresh));

  private static final class Unsigned implements IdTokenSigner {
    @Override
    public String sign(Map<String, Object> claims) {
      return "unsigned";
    }

    @Override
    public List<Map<String, Object>> publicKeys() {
      return List.of();
    }
  }

  private final OpenIdService provider;
  private final TokenData session;

  private OpenIdTargets(FuzzSite site) {
    provider = site.gate().openId().orElseThrow();
    session = site.session();
    register("app", BACK);
  }

  private static Consumer<byte[]> onSite(BiConsumer<OpenIdTargets, String> target) {
    return FuzzSite.target(
        site -> site.openId(OpenIdSettings.builder().build(FuzzSite.BASE, new Unsigned())),
        (site, input) -> target.accept(new OpenIdTargets(site), input));
  }

  /** Fields that are accepted make a client that may be stored. */
  private static void client(String input) {
    String fields = "{\"redirect_uris\":[\"" + BACK + "\"]," + input + "}";
    for (String json : List.of(input, fields)) {
      refusing(JsonText::parse, json)
          .flatMap(tree -> readClient(Input.of(tree, "body")))
          .ifPresent(
              client -> {
                client.options().redirectUris().forEach(OpenIdTargets::checkSafe);
                client.options().postLogoutUris().forEach(OpenIdTargets::checkSafe);
                check(refusing(unused -> client.checkUris(), "").isPresent());
              });
    }
  }

  private static Optional<OpenIdClient> readClient(Input body) {
    try {
      var change = ClientInput.read(body, Optional::empty);
      body.findings().check();
      return Optional.of(change.apply(OpenIdClient.named("app")));
    } catch (InvalidInputException refusal) {
      return Optional.empty();
    }
  }

  /** Only the registered URI gets a browser, and whatever can be registered can be used. */
  private void redirect(String input) {
    String uri = near(BACK, input);
    check(ask(Map.of("redirect_uri", uri)).isPresent() == uri.equals(BACK));
    if (refusing(text -> register("other", text), uri).isPresent()) {
      checkSafe(uri);
      check(ask(Map.of("client_id", "other", "redirect_uri", uri, "prompt", "none")).isPresent());
    }
  }

  /** A public client gets no code without consent, and an error goes only to its own URI. */
  private void authorize(String input) {
    ask(form(input))
        .ifPresent(
            outcome -> {
              if (outcome instanceof OpenIdService.ToClient back) {
                String url = back.url().toString();
                check(url.startsWith(BACK + "?") && !url.matches(".*([?&]code=|#).*"));
              } else if (outcome instanceof OpenIdService.ToForm post) {
                check(post.action().toString().equals(BACK) && !post.fields().containsKey("code"));
              }
            });
  }

  /** With no true hint the person is asked, and then goes only to the registered URI. */
  private void logout(String input) {
    var parameters = new HashMap<>(Map.of("client_id", "app", "post_logout_redirect_uri", BACK));
    parameters.putAll(form(input));
    OpenIdService.Logout logout = provider.reviewLogout(parameters, Optional.of(session));
    check(logout.question().isPresent());
    logout
        .destination()
        .ifPresent(uri -> check(uri.matches("https://a\\.b/back(\\?state=[!$%'-~]*)?")));
  }

  /** A user code may be dressed in case, dashes and spaces. A device code must be exact. */
  private void device(String input) {
    OpenIdService.DeviceCodes codes = allowedDevice();
    String waiting = provider.beginDevice(APP, Map.of(), Optional.empty()).userCode();
    String typed = near(waiting, input);
    boolean found = answer(() -> provider.reviewDevice(typed, session)).isPresent();
    String letters = Ascii.toUpperCase(typed).replaceAll("[^A-Z0-9]", "");
    check(found ? letters.equals(waiting.replace("-", "")) : !typed.equals(waiting));

    String code = near(codes.deviceCode().reveal(), input);
    check(
        redeem(GrantType.DEVICE_CODE, "device_code", code).isPresent()
            == code.equals(codes.deviceCode().reveal()));
  }

  /** Only the very token refreshes, and revoking any other is no error. */
  private void refresh(String input) {
    String real =
        redeem(GrantType.DEVICE_CODE, "device_code", allowedDevice().deviceCode().reveal())
            .flatMap(OpenIdService.Tokens::refreshToken)
            .orElseThrow()
            .reveal();
    String token = near(real, input);
    check(
        redeem(GrantType.REFRESH_TOKEN, "refresh_token", token).isPresent() == token.equals(real));
    provider.revoke(APP, Map.of("token", token), Optional.empty());
  }

  private OpenIdService.DeviceCodes allowedDevice() {
    var codes = provider.beginDevice(APP, Map.of("scope", "offline_access"), Optional.empty());
    var form = new HashMap<>(provider.reviewDevice(codes.userCode(), session).fields());
    form.put("decision", "allow");
    check(provider.answerDevice(form, session).isEmpty());
    return codes;
  }

  private Optional<OpenIdService.Tokens> redeem(GrantType type, String name, String value) {
    Map<String, String> form = Map.of("grant_type", type.toString(), name, value);
    return answer(() -> provider.redeem(APP, form, Optional.empty()));
  }

  /** Makes a good authorization request, but for these parameters. */
  private Optional<OpenIdService.Outcome> ask(Map<String, String> changes) {
    var parameters =
        new HashMap<>(Map.of("client_id", "app", "redirect_uri", BACK, "response_type", "code"));
    parameters.putAll(Map.of("code_challenge", "c".repeat(43), "code_challenge_method", "S256"));
    parameters.putAll(changes);
    return answer(() -> provider.authorize(parameters, Optional.of(session)));
  }

  private OpenIdClient register(String id, String uri) {
    ClientOptions options =
        ClientOptions.builder()
            .isPublic(true)
            .redirectUris(List.of(uri))
            .postLogoutUris(List.of(uri))
            .grantTypes(EnumSet.allOf(GrantType.class))
            .build();
    return provider
        .clients()
        .register(Caller.internal(), Optional.of(id), blank -> blank.withOptions(options))
        .client();
  }

  /** It can stand in a header, runs no script, and is not sent in clear to another machine. */
  private static void checkSafe(String text) {
    URI uri = URI.create(text);
    check(CharMatcher.inRange('!', '~').matchesAllOf(text) && uri.getRawFragment() == null);
    check(
        uri.getScheme().equals("http")
            ? List.of("127.0.0.1", "[::1]", "localhost").contains(uri.getHost())
            : uri.getScheme().equals("https") || uri.getScheme().contains("."));
  }

  private static Map<String, String> form(String input) {
    return refusing(query -> Input.ofQuery("query", query), input)
        .flatMap(Input::singleValues)
        .orElse(Map.of());
  }

  private static <T> Optional<T> answer(Supplier<T> request) {
    try {
      return Optional.of(request.get());
    } catch (OAuthException | RefusedException refusal) {
      return Optional.empty();
    }
  }
}
