package io.gafaelfawr.adapters.http;

import io.gafaelfawr.adapters.http.internal.Identity;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The serialized form of a {@link GafaelfawrPrincipal}. Sessions keep it across releases, so rename
 * nothing.
 */
record SerialPrincipal(
    String key,
    String username,
    TokenType type,
    @Nullable String name,
    @Nullable String parent,
    List<String> scopes,
    @Nullable Instant expires,
    @Nullable String service,
    @Nullable String client,
    @Nullable String impersonator,
    boolean byCookie,
    @Nullable String email)
    implements Serializable {
  static SerialPrincipal of(Identity identity) {
    TokenSummary token = identity.token();
    return new SerialPrincipal(
        token.key().value(),
        token.username().value(),
        token.type(),
        token.name().orElse(null),
        token.parent().map(TokenKey::value).orElse(null),
        token.grant().scopes().names(),
        token.grant().expires().orElse(null),
        token.service().orElse(null),
        token.client().orElse(null),
        token.impersonator().map(Username::value).orElse(null),
        identity.byCookie(),
        identity.email().orElse(null));
  }

  Object readResolve() {
    var token =
        new TokenSummary(
            new TokenKey(key),
            new Username(username),
            type,
            Optional.ofNullable(name),
            Optional.ofNullable(parent).map(TokenKey::new),
            new Grant(Scopes.parse(scopes), Optional.ofNullable(expires)),
            Optional.ofNullable(service),
            Optional.ofNullable(client),
            Optional.ofNullable(impersonator).map(Username::new));
    return new GafaelfawrPrincipal(
        new Identity(
            token,
            byCookie,
            Optional.ofNullable(email),
            Optional.empty(),
            SerialPrincipal::detached,
            SerialPrincipal::detached));
  }

  /** An empty answer would pass for a user with no UID and no groups. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // It never returns.
  private static <T> T detached() {
    throw new IllegalStateException(
        "A deserialized principal cannot look up its user; use that of the current request");
  }
}
