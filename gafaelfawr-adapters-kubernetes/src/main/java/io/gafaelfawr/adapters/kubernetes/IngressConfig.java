package io.gafaelfawr.adapters.kubernetes;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.Booleans;
import io.gafaelfawr.internal.QueryString;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UsernamePolicy;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The {@code config} of a {@code GafaelfawrIngress}. What is wrong is an {@link
 * IllegalArgumentException}.
 */
record IngressConfig(Spec config) {
  private static final ImmutableSet<String> ANONYMOUS_KEYS =
      ImmutableSet.of("scopes", "service", "baseUrl", "replace403");
  private static final ImmutableMap<String, Object> DEFAULTS =
      ImmutableMap.of(
          "allowCookies", true, "allowOptions", false, "loginRedirect", false, "userDomain", false);

  boolean isAnonymous() {
    return config.at("scopes").flag("anonymous", false);
  }

  boolean allowsCookies() {
    return config.flag("allowCookies", true);
  }

  boolean redirectsToLogin() {
    return config.flag("loginRedirect", false);
  }

  boolean challengeDependsOnClient() {
    return config.text("authType").filter("any"::equals).isPresent();
  }

  boolean isForUserDomain() {
    return config.flag("userDomain", false);
  }

  /**
   * Returns the variables of nginx on which a decision depends. All the hosts of a wildcard share
   * one cache.
   */
  List<String> cacheKey() {
    return Stream.concat(
            Stream.of("$request_method", "$http_cookie", "$http_authorization"),
            isForUserDomain() ? Stream.of("$host") : Stream.empty())
        .toList();
  }

  Optional<String> cacheDuration() {
    return config.text("authCacheDuration").map(CacheDuration::normalize);
  }

  /** Returns every scope that the rule names. */
  Scopes scopes() {
    Spec scopes = config.at("scopes");
    return Scopes.parse(
        Stream.of(
                scopes.texts("all"),
                scopes.texts("any"),
                config.at("delegate").at("internal").texts("scopes"))
            .flatMap(List::stream)
            .toList());
  }

  /** Returns the path and query at which the controller is to ask. */
  String authTarget(UsernamePolicy usernames, IngressController controller) {
    boolean forward = controller == IngressController.TRAEFIK;
    Spec scopes = config.at("scopes");
    checkArgument(
        Booleans.countTrue(scopes.has("all"), scopes.has("any"), isAnonymous()) == 1,
        "config.scopes needs exactly one of all, any and anonymous");
    if (isAnonymous()) {
      config
          .fields()
          .forEach(
              (key, value) ->
                  checkArgument(
                      ANONYMOUS_KEYS.contains(key)
                          || value == null
                          || value.equals(DEFAULTS.get(key)),
                      "config.%s has no meaning for an anonymous ingress",
                      key));
      return forward ? "/ingress/forward/anonymous" : "/ingress/anonymous";
    }
    String authType = config.text("authType").orElse("bearer");
    checkArgument(
        authType.matches("bearer|basic|any"), "config.authType must be bearer, basic or any");
    checkArgument(
        !redirectsToLogin() || (allowsCookies() && !authType.equals("basic")),
        "config.loginRedirect needs cookies, and cannot be used with authType basic");
    var query =
        new QueryString()
            .addIf(!allowsCookies(), "allow_cookies", false)
            .addIf(config.flag("allowOptions", false), "allow_options", true)
            .addIf(!authType.equals("bearer"), "auth_type", authType);
    if (config.has("delegate")) {
      delegate(config.at("delegate"), query);
    }
    query
        .addAll("only_service", config.texts("onlyServices").stream().map(Text::service).toList())
        .addAll("scope", scopes.texts(scopes.has("any") ? "any" : "all"))
        .addIf(scopes.has("any"), "satisfy", "any")
        .addIfPresent("service", config.text("service").map(Text::service))
        .addIf(isForUserDomain(), "user_domain", true)
        .addIfPresent("username", config.text("username").map(usernames::parse))
        .addIf(forward && redirectsToLogin(), "login_redirect", true);
    String path = forward ? "/ingress/forward" : "/ingress/auth";
    return query.toString().isEmpty() ? path : path + "?" + query;
  }

  private void delegate(Spec delegate, QueryString query) {
    checkArgument(
        delegate.has("notebook") != delegate.has("internal"),
        "config.delegate needs exactly one of notebook and internal");
    if (delegate.has("notebook")) {
      query.add("notebook", true);
    } else {
      String service = Text.service(delegate.at("internal").requiredText("service"));
      checkArgument(
          config.text("service").orElse(service).equals(service),
          "config.service must be the same as config.delegate.internal.service");
      query
          .add("delegate_to", service)
          .addAll("delegate_scope", delegate.at("internal").texts("scopes"));
    }
    Optional<Long> lifetime = delegate.number("minimumLifetime");
    checkArgument(
        lifetime.orElse(Long.MAX_VALUE) >= TokenService.MINIMUM_LIFETIME.toSeconds(),
        "config.delegate.minimumLifetime is at least 300 seconds");
    query
        .addIfPresent("minimum_lifetime", lifetime)
        .addIf(delegate.flag("useAuthorization", false), "use_authorization", true);
  }
}
