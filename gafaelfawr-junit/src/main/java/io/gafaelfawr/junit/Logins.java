package io.gafaelfawr.junit;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Gets a real session cookie, by playing both the browser and the login provider. */
final class Logins implements LoginProvider {
  /** No valid name has a space, so these groups grant their scopes and are never listed. */
  private static final String HOLDERS = "holders of ";

  private final Map<String, Identity> byCode = new ConcurrentHashMap<>();
  private final URI url;

  Logins(URI url) {
    this.url = url;
  }

  static GroupMapping mapping(Scopes scopes) {
    GroupMapping.Builder mapping = GroupMapping.builder();
    scopes.names().forEach(scope -> mapping.grant(scope, HOLDERS + scope));
    return mapping.build();
  }

  /** Returns the {@code Cookie} header of a browser in which the user has logged in. */
  String logIn(Username username, Scopes scopes, UserMetadata metadata) {
    String code = UUID.randomUUID().toString();
    byCode.put(
        code,
        new Identity(
            Optional.of(username.value()),
            metadata,
            Set.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            scopes.plus(Scope.USER_TOKEN).names().stream()
                .map(scope -> HOLDERS + scope)
                .collect(Collectors.toSet()),
            Set.of(),
            Set.of()));
    HttpClient browser = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    HttpResponse<String> begun = follow(browser, url + "/login?rd=" + url, "");
    String back = begun.headers().firstValue("Location").orElseThrow() + "&code=" + code;
    return cookies(follow(browser, back, cookies(begun)));
  }

  private static HttpResponse<String> follow(HttpClient browser, String target, String cookies) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(target));
    if (!cookies.isEmpty()) {
      request.header("Cookie", cookies);
    }
    HttpResponse<String> reply =
        browser.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    if (reply.statusCode() / 100 != 3) {
      throw new IllegalStateException("The login was refused: " + reply.body());
    }
    return reply;
  }

  private static String cookies(HttpResponse<?> reply) {
    List<String> set = reply.headers().allValues("Set-Cookie");
    return set.stream()
        .map(cookie -> cookie.substring(0, cookie.indexOf(';')))
        .filter(pair -> pair.indexOf('=') < pair.length() - 1)
        .collect(Collectors.joining("; "));
  }

  @Override
  public WebUrl authorizationUrl(LoginAttempt attempt) {
    return WebUrl.parse(url + "/login").withParameters(Map.of("state", attempt.state().reveal()));
  }

  @Override
  public Identity identify(Secret code, LoginAttempt attempt) {
    return Optional.ofNullable(byCode.remove(code.reveal()))
        .orElseThrow(() -> RefusedException.denied("Only TestUser.cookie logs in here."));
  }
}
