package io.gafaelfawr.token;

import io.gafaelfawr.internal.Text;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** A request for a user or service token. */
public final class NewToken {
  final Username username;
  final Optional<String> name;
  final Grant grant;
  final UserMetadata metadata;

  private NewToken(Username username, Optional<String> name, Grant grant, UserMetadata metadata) {
    this.username = username;
    this.name = name;
    this.grant = grant;
    this.metadata = metadata;
  }

  /** Returns a request for a named user token that never expires. */
  public static NewToken user(Username username, String name, Scopes scopes) {
    return new NewToken(
        username,
        Optional.of(Text.label("a token name", name)),
        new Grant(scopes, Optional.empty()),
        UserMetadata.NONE);
  }

  /** Returns a request for a bot's service token that never expires. */
  public static NewToken service(Username username, Scopes scopes) {
    return new NewToken(
        username, Optional.empty(), new Grant(scopes, Optional.empty()), UserMetadata.NONE);
  }

  public NewToken expiring(Instant expires) {
    return new NewToken(
        username,
        name,
        new Grant(grant.scopes(), Optional.of(expires.truncatedTo(ChronoUnit.SECONDS))),
        metadata);
  }

  /** Returns this request with metadata to fix in the token. Only an administrator's is used. */
  public NewToken withMetadata(UserMetadata metadata) {
    return new NewToken(username, name, grant, metadata);
  }
}
