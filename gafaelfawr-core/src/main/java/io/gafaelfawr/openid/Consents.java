package io.gafaelfawr.openid;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Sets;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** When a person is asked before a client gets something, and what they have allowed. */
record Consents(Stamps stamps) {
  /** The field of a form by which a page of ours is told from another site's. */
  static final String PROOF = "gafaelfawr_proof";

  private static final Duration MEMORY = Duration.ofDays(365);

  /** Returns a value that only a page shown to this session, about these very things, can hold. */
  static String proof(TokenData session, Object... about) {
    return Secret.of(session.token().secret().reveal() + List.of(about)).digest();
  }

  static boolean isProved(Map<String, String> form, String proof) {
    return Secret.of(proof).equals(Secret.of(form.getOrDefault(PROOF, "")));
  }

  static boolean allows(Map<String, String> form) {
    return "allow".equals(form.get("decision"));
  }

  /** Refuses a session that may not use the client. */
  static void requireAdmitted(OpenIdClient client, TokenData session) {
    if (!session.scopes().containsAll(client.requiredScopes())) {
      throw new OAuthException("access_denied", "The user lacks a scope that this client requires");
    }
  }

  /** Returns the question to put to a session, whose answer brings these fields back. */
  static OpenIdService.ToConsent ask(
      OpenIdClient client,
      TokenData session,
      Set<String> scopes,
      String asker,
      Map<String, String> fields) {
    if (session.impersonator().isPresent()) {
      throw new OAuthException("access_denied", "Nobody can consent during an impersonation");
    }
    return new OpenIdService.ToConsent(
        client,
        session.username(),
        GrantIssuer.siteScopes(scopes, client, session),
        ImmutableSortedSet.copyOf(Sets.intersection(scopes, Claims.SCOPES)),
        asker,
        fields);
  }

  /** Returns what must have been allowed: the site's scopes, and keeping them past a logout. */
  static Scopes weighed(Set<String> all, Scopes site) {
    return !site.isEmpty() && all.contains(Claims.OFFLINE)
        ? site.plus(Scope.of(Claims.OFFLINE))
        : site;
  }

  /** Anyone can pass for a public client, so it is never taken on trust. */
  boolean areNeeded(OpenIdClient client, Username user, Scopes scopes) {
    return client.options().isPublic()
        || (!scopes.isEmpty() && !given(client, user).containsAll(scopes));
  }

  void remember(OpenIdClient client, Username user, Scopes scopes) {
    if (!client.options().isPublic() && !scopes.isEmpty()) {
      stamps
          .store()
          .put(
              Stamps.ofConsent(user, client.id()),
              parties(client, user) + given(client, user).plus(scopes),
              Optional.of(stamps.ambient().now().plus(MEMORY)));
    }
  }

  private Scopes given(OpenIdClient client, Username user) {
    String stamp = stamps.store().read(Stamps.ofConsent(user, client.id()));
    String parties = parties(client, user);
    return stamp.startsWith(parties)
        ? Scopes.parse(Splitter.on(',').splitToList(stamp.substring(parties.length())))
        : Scopes.of();
  }

  /** A consent passes to the next holder of neither name. */
  private String parties(OpenIdClient client, Username user) {
    return stamps.store().read(Stamps.of(user))
        + " "
        + stamps.store().read(Stamps.ofClient(client.id()))
        + " ";
  }
}
