package io.gafaelfawr.adapters.http.internal.ingress;

import com.google.common.base.Splitter;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.UserDetails;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.Challenge;
import io.gafaelfawr.adapters.http.internal.ErrorPage;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UsernamePolicy;
import java.time.Duration;
import java.util.Optional;

/** A rule as a proxy states it in a query string. */
public record IngressRule(AccessRule access, Challenge challenge, boolean loginRedirect) {
  private enum Satisfy {
    ALL,
    ANY
  }

  private enum AuthType {
    BEARER,
    BASIC,
    ANY
  }

  /** Returns a rule of an application that is guarded in its own process. */
  public static IngressRule of(AccessRule access, String realm) {
    return new IngressRule(
        access, new Challenge(realm, access.challengesWithBasic(), access.scopes()), true);
  }

  /** Returns the challenge that suits this client. A browser would meet Basic with a dialog. */
  Challenge challenge(WebRequest request) {
    return access.offersBasicToPrograms() && !ErrorPage.isFromBrowser(request)
        ? challenge.withBothSchemes()
        : challenge;
  }

  /** Returns the rule, or throws {@link InvalidInputException}. */
  public static IngressRule read(Input query, String realm, UsernamePolicy usernames) {
    AccessRule.Builder rule = AccessRule.builder();
    Scopes scopes = Scopes.copyOf(query.at("scope").list(Scope::of));
    if (query.at("satisfy").as(text -> Text.constant(Satisfy.class, text), "all") == Satisfy.ANY) {
      rule.anyOf(scopes);
    } else {
      rule.allOf(scopes);
    }
    AuthType type = query.at("auth_type").as(text -> Text.constant(AuthType.class, text), "bearer");
    boolean basic = type == AuthType.BASIC;
    rule.offerBasicToPrograms(type == AuthType.ANY);
    query.at("username").as(usernames::parse).ifPresent(rule::onlyUser);
    rule.onlyServices(query.at("only_service").list(Text::service));
    rule.userDomain(query.at("user_domain").flag(false))
        .allowOptions(query.at("allow_options").flag(false));
    query
        .at("minimum_lifetime")
        .as(text -> rule.minimumLifetime(Duration.ofSeconds(Scalars.integer(text, 0))));
    Optional<String> service = query.at("service").as(Text::service);
    service.ifPresent(rule::service);
    query
        .at("header")
        .list(text -> Text.constant(UserDetails.Kind.class, text))
        .forEach(rule::detail);
    delegation(query, service).ifPresent(rule::delegate);
    rule.replaceAuthorization(query.at("use_authorization").flag(false));
    rule.allowCookies(query.at("allow_cookies").flag(true)).challengeWithBasic(basic);
    var parsed =
        new IngressRule(
            rule.build(),
            new Challenge(realm, basic, scopes),
            query.at("login_redirect").flag(false));
    LostRestrictions.reject(query);
    query.findings().check();
    return parsed;
  }

  private static Optional<Delegation> delegation(Input query, Optional<String> service) {
    boolean notebook = query.at("notebook").flag(false);
    Input target = query.at("delegate_to");
    Optional<String> delegate = target.as(Text::service);
    // Ingresses that older releases of the reference generated join these with commas.
    Scopes scopes =
        query
            .at("delegate_scope")
            .list(
                text ->
                    Scopes.parse(
                        Splitter.on(',').trimResults().omitEmptyStrings().splitToList(text)))
            .stream()
            .reduce(Scopes.of(), Scopes::plus);
    if (notebook && delegate.isPresent()) {
      target.reject("invalid_delegate_to", "cannot be used together with notebook");
    }
    if (service.isPresent() && delegate.isPresent() && !service.equals(delegate)) {
      target.reject("invalid_service", "must be the same as service");
    }
    return notebook
        ? Optional.of(Delegation.notebook())
        : delegate.map(name -> Delegation.internal(name, scopes));
  }
}
