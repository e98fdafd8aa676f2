package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Sets;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scope;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How the site appears over HTTP.
 *
 * @param baseUrl absent only on a standalone site, which then uses its own address
 * @param knownScopes each scope with its description
 */
public record WebSettings(
    Optional<WebUrl> baseUrl,
    Optional<WebUrl> internalUrl,
    Optional<Token> bootstrapToken,
    List<IpNetwork> proxies,
    SortedMap<Scope, String> knownScopes,
    String errorFooter) {
  private static final ImmutableSortedMap<Scope, String> REQUIRED_SCOPES =
      ImmutableSortedMap.of(
          Scope.ADMIN_TOKEN,
          "Manage any token",
          Scope.ADMIN_USERINFO,
          "See any user",
          Scope.USER_TOKEN,
          "Manage your own tokens");

  static WebSettings read(Input root, Environment env, GafaelfawrBuilder gate, boolean standalone) {
    Input base = root.at("baseUrl");
    Optional<WebUrl> baseUrl =
        (standalone ? env.over(base, "BASE_URL") : env.required(base, "BASE_URL"))
            .as(WebSettings::baseUrl);
    if (baseUrl.filter(WebSettings::losesCookies).isPresent()) {
      base.warn(
          "is plain HTTP and not loopback, so browsers will drop the session cookie and nobody can log in; serve the site over HTTPS and give the https address");
    }
    Optional<WebUrl> internalUrl =
        env.over(root.at("baseInternalUrl"), "BASE_INTERNAL_URL").as(WebSettings::baseUrl);
    env.over(root.at("afterLogoutUrl"), "AFTER_LOGOUT_URL")
        .as(WebSettings::url)
        .ifPresent(gate::afterLogoutUrl);
    gate.allowSubdomains(root.at("allowSubdomains").flag(false));
    return new WebSettings(
        baseUrl,
        internalUrl.or(() -> baseUrl),
        env.over(root.at("bootstrapToken"), "BOOTSTRAP_TOKEN")
            .hidden(token -> Token.parse(token.reveal().strip())),
        root.at("proxies").list(IpNetwork::parse),
        knownScopes(root.at("knownScopes")),
        root.at("errorFooter").text().orElse(""));
  }

  private static boolean losesCookies(WebUrl url) {
    return Ascii.toLowerCase(url.toString()).startsWith("http:")
        && !new AllowedHosts(url.host(), false).isLoopback();
  }

  /** Returns a URL that Java's own classes also accept. */
  static WebUrl url(String text) {
    WebUrl url = WebUrl.parse(text.strip());
    try {
      return WebUrl.parse(new URI(url.toString()).toString());
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("not a URL: " + e.getReason());
    }
  }

  static WebUrl baseUrl(String text) {
    checkArgument(CharMatcher.anyOf("?#").matchesNoneOf(text), "must have no query or fragment");
    return url(text);
  }

  private static ImmutableSortedMap<Scope, String> knownScopes(Input setting) {
    if (!setting.isSet()) {
      return ImmutableSortedMap.<Scope, String>naturalOrder()
          .putAll(REQUIRED_SCOPES)
          .put(Scope.of("read:all"), "Read everything")
          .buildOrThrow();
    }
    var scopes =
        new TreeMap<>(
            setting.map(Scope::of, description -> description.text().or(() -> Optional.of(""))));
    Set<Scope> missing = Sets.difference(REQUIRED_SCOPES.keySet(), scopes.keySet());
    if (!missing.isEmpty()) {
      setting.reject("must include " + Joiner.on(", ").join(missing));
    }
    return ImmutableSortedMap.copyOfSorted(scopes);
  }
}
