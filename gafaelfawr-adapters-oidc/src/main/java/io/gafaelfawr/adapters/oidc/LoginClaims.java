package io.gafaelfawr.adapters.oidc;

import io.gafaelfawr.error.UnavailableException;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The claims of one login: the ID token's, and then those of the userinfo endpoint, which is asked
 * at most once and only for what the token lacks.
 */
final class LoginClaims {
  private static final Logger log = LoggerFactory.getLogger(LoginClaims.class);

  final Claims token;
  private final Supplier<Optional<Claims>> endpoint;
  private @Nullable Claims userinfo;
  private @Nullable UnavailableException outage;

  /** The endpoint gives nothing if the provider has none. */
  LoginClaims(Claims token, Supplier<Optional<Claims>> endpoint) {
    this.token = token;
    this.endpoint = endpoint;
  }

  /** Returns a claim that decides the login, which fails if userinfo cannot be asked for it. */
  Optional<Claim> needed(String name) {
    Optional<Claim> claim = wanted(name);
    if (claim.isEmpty()) {
      requireNoOutage();
    }
    return claim;
  }

  /** Returns a claim that the login can do without. */
  Optional<Claim> wanted(String name) {
    return token.find(name).or(() -> userinfo().find(name));
  }

  /** Returns a claim that has come already. */
  Optional<Claim> atHand(String name) {
    return token.find(name).or(() -> Optional.ofNullable(userinfo).flatMap(all -> all.find(name)));
  }

  /** Fails if userinfo was asked and gave no answer. */
  void requireNoOutage() {
    if (outage != null) {
      throw outage;
    }
  }

  /** Returns the userinfo endpoint's claims, which are none if it gives no answer. */
  Claims userinfo() {
    if (userinfo == null) {
      Optional<Claims> answer = ask();
      if (answer.isPresent() && !subject(answer.get()).equals(subject(token))) {
        throw Issuer.failure("sent userinfo whose subject is not the ID token's");
      }
      userinfo = answer.orElse(Claims.NONE);
    }
    return userinfo;
  }

  /** Returns the names of the claims that have come so far. */
  Set<String> names() {
    var names = new TreeSet<>(token.values().keySet());
    if (userinfo != null) {
      names.addAll(userinfo.values().keySet());
    }
    return names;
  }

  private Optional<Claims> ask() {
    try {
      return endpoint.get();
    } catch (UnavailableException e) {
      log.atWarn().addKeyValue("error", e.getMessage()).log("Cannot read the provider's userinfo");
      outage = e;
      return Optional.empty();
    }
  }

  private static Optional<String> subject(Claims claims) {
    return Optional.ofNullable(claims.values().get("sub")).map(Object::toString);
  }
}
