package io.gafaelfawr.junit;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Describes a user of a {@link TestGateway}, and makes their credentials. It is immutable: a method
 * that sets something returns a copy. A name that begins with {@code bot-} is a service's.
 */
public final class TestUser {
  private final RunningGateway gateway;
  private final Username username;
  private final Scopes scopes;
  private final UserMetadata metadata;

  private TestUser(
      RunningGateway gateway, Username username, Scopes scopes, UserMetadata metadata) {
    this.gateway = gateway;
    this.username = username;
    this.scopes = scopes;
    this.metadata = metadata;
  }

  static TestUser named(RunningGateway gateway, String name) {
    Username username = gateway.guard().gate().usernames().parse(name);
    return new TestUser(
        gateway, username, Scopes.of(), UserMetadata.NONE.withUid(gateway.idOf(name)));
  }

  /** Sets the scopes, or throws if the gateway does not know one of them. */
  public TestUser scopes(String... names) {
    gate().tokens().checkKnown(Scopes.of(names));
    return new TestUser(gateway, username, Scopes.of(names), metadata);
  }

  /** Sets the groups. The gateway gives each a GID, which is the same for all its members. */
  public TestUser groups(String... names) {
    return with(
        metadata.withGroups(
            Stream.of(names).map(name -> Group.of(name, gateway.idOf(name))).toList()));
  }

  /** Adds a group with the given GID. */
  public TestUser group(String name, long gid) {
    return with(
        metadata.withGroups(
            Stream.concat(Stream.of(Group.of(name, gid)), metadata.groups().stream()).toList()));
  }

  public TestUser uid(long uid) {
    return with(metadata.withUid(uid));
  }

  /** Sets the primary GID. */
  public TestUser gid(long gid) {
    return with(metadata.withGid(gid));
  }

  /** Sets the full name. */
  public TestUser name(String name) {
    return with(metadata.withName(name));
  }

  public TestUser email(String email) {
    return with(metadata.withEmail(email));
  }

  private TestUser with(UserMetadata changed) {
    return new TestUser(gateway, username, scopes, changed);
  }

  /** Returns a new token that never expires. */
  public Token token() {
    return gate().tokens().create(Caller.internal(), request());
  }

  /** Returns a new token that lasts so long by the gateway's clock: five minutes or more. */
  public Token token(Duration lifetime) {
    return gate()
        .tokens()
        .create(Caller.internal(), request().expiring(gateway.clock().instant().plus(lifetime)));
  }

  private NewToken request() {
    return (username.isBot()
            ? NewToken.service(username, scopes)
            : NewToken.user(username, "test " + UUID.randomUUID(), scopes))
        .withMetadata(metadata);
  }

  /** Returns an {@code Authorization} header's value, with a new token. */
  public String bearer() {
    return "Bearer " + token().reveal();
  }

  /**
   * Logs the user in, and returns the value of their browser's {@code Cookie} header. Like every
   * session, it also has the scope {@code user:token}.
   */
  public String cookie() {
    return gateway.serving().logins().logIn(username, scopes, metadata);
  }

  /** Returns the user as a guarded application would be given them, for a test with no HTTP. */
  public GafaelfawrPrincipal principal() {
    var request = new Get(gateway.url().toString(), List.of(new Header("Authorization", bearer())));
    Verdict verdict =
        gateway.guard().decide(request, AccessRule.builder().build()).toCompletableFuture().join();
    if (verdict instanceof Verdict.Refuse refuse) {
      throw new IllegalStateException(
          "The gateway refuses " + username + ": " + refuse.reply().body());
    }
    return ((Verdict.Pass) verdict).principal().orElseThrow();
  }

  /** Revokes every token and session of this user's. */
  public void revoke() {
    gate().tokens().revokeAll(Caller.internal(), username);
  }

  private Gafaelfawr gate() {
    return gateway.guard().gate();
  }

  private record Get(@Override String origin, @Override List<Header> headers)
      implements WebRequest {
    @Override
    public String method() {
      return "GET";
    }

    @Override
    public String path() {
      return "/";
    }

    @Override
    public Optional<String> query() {
      return Optional.empty();
    }

    @Override
    public Optional<InetAddress> peer() {
      return Optional.empty();
    }
  }
}
