package io.gafaelfawr.client;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Profile;
import io.gafaelfawr.account.ProfileService;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/**
 * Asks a running gateway about tokens and users, with no access to its stores. Make one and share
 * it between threads.
 *
 * <p>Each call waits for its answer. It throws {@link io.gafaelfawr.error.RefusedException} if the
 * gateway says no, and {@link io.gafaelfawr.error.UnavailableException} if there is no answer that
 * can be read.
 */
public final class GafaelfawrClient {
  private final WebUrl url;
  private final Api api;
  final Answers answers;
  final Clock clock;

  private GafaelfawrClient(Builder builder) {
    url = builder.url;
    clock = builder.clock;
    api = new Api(url, builder.timeout, builder.tls);
    answers = new Answers(api, clock, builder.cacheLifetime);
  }

  /** Returns a client with the defaults of {@link #builder}. */
  public static GafaelfawrClient of(String url) {
    return builder(url).build();
  }

  /**
   * Begins a client. Nothing is sent until it is asked something.
   *
   * @param url the gateway's, such as {@code https://data.example.org}, without {@code
   *     /auth/api/v1}
   */
  public static Builder builder(String url) {
    return new Builder(parseUrl(url));
  }

  /** The message leaves the text out, since a URL may hold a password. */
  static WebUrl parseUrl(String text) {
    WebUrl url =
        WebUrl.tryParse(text.strip())
            .filter(GafaelfawrClient::isPlain)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "A gateway's URL looks like https://data.example.org, and has no user, query, fragment or underscore in its host"));
    checkArgument(
        !url.resolve("").toString().endsWith("/auth/api/v1"),
        "Give the gateway's URL without /auth/api/v1");
    return url;
  }

  private static boolean isPlain(WebUrl url) {
    try {
      var uri = new URI(url.toString());
      return uri.getHost() != null
          && uri.getPort() <= 65_535
          && uri.getRawQuery() == null
          && uri.getRawFragment() == null;
    } catch (URISyntaxException e) {
      return false;
    }
  }

  /** Returns the URL at which the gateway is asked. */
  public WebUrl url() {
    return url;
  }

  /** Returns a token's owner, type, scopes and expiry. The answer may come from the cache. */
  public TokenInfo tokenInfo(Token token) {
    return Api.await(answers.about(Credential.of(token)).token).orElseThrow();
  }

  /**
   * Returns the name, IDs, groups and quota of a token's owner. The answer may come from the cache.
   */
  public Profile userInfo(Token token) {
    Credential asker = Credential.of(token);
    Answers.Answer answer = answers.about(asker);
    return Api.await(answer.token.thenCompose(info -> answer.user(asker, info.orElseThrow())));
  }

  /**
   * Returns a user as the directory has them. For another user, the token needs {@code
   * admin:userinfo}.
   */
  public Profile user(Token token, Username username) {
    return Api.await(api.get("/users/" + username.value(), Credential.of(token)))
        .read(Shapes::profile);
  }

  /**
   * Returns every user in the directory, without quotas. The token needs {@code admin:userinfo}.
   */
  public List<Profile> users(Token token) {
    return Api.await(api.list("/users", Credential.of(token))).read(Shapes::profiles);
  }

  /** Returns every group in the directory. The token needs {@code admin:userinfo}. */
  public ProfileService.Groups groups(Token token) {
    return Api.await(api.list("/groups", Credential.of(token))).read(Shapes::groups);
  }

  /**
   * Returns a new token for a bot, which never expires. If the gateway is unavailable, the token
   * may have been made all the same.
   *
   * @param admin a token with {@code admin:token}, or the bootstrap token
   * @param bot a name that begins with {@code bot-}
   */
  public Token createServiceToken(Token admin, Username bot, Scopes scopes) {
    return createServiceToken(admin, bot, new Grant(scopes, Optional.empty()), UserMetadata.NONE);
  }

  /** Returns a new token for a bot, with the grant's expiry and with metadata fixed in it. */
  public Token createServiceToken(Token admin, Username bot, Grant grant, UserMetadata metadata) {
    return Api.await(
            api.post(
                "/tokens", Credential.of(admin), Shapes.serviceTokenRequest(bot, grant, metadata)))
        .read(Shapes::newToken);
  }

  /**
   * Returns normally if a gateway answers at the URL. It needs no token, and does not test the
   * gateway's stores.
   */
  public void ping() {
    Reply reply = Api.await(api.getAnonymously("/token-info"));
    if (!reply.foundNoToken()) {
      throw Reply.unavailable("is not what answers at " + url + ", with status " + reply.status());
    }
  }

  /** Describes a client. Nothing but the URL is required. */
  public static final class Builder {
    private static final Duration LONGEST = Duration.ofMinutes(5);

    private final WebUrl url;
    private Duration timeout = Duration.ofSeconds(5);
    private Duration cacheLifetime = Duration.ofSeconds(5);
    private Clock clock = Clock.systemUTC();
    private Optional<SSLContext> tls = Optional.empty();

    private Builder(WebUrl url) {
      this.url = url;
    }

    /**
     * Sets how long one request to the gateway may take, to the end of its reply: five seconds by
     * default.
     */
    public Builder timeout(Duration timeout) {
      checkArgument(
          timeout.compareTo(Duration.ofMillis(1)) >= 0 && timeout.compareTo(LONGEST) <= 0,
          "A timeout is from one millisecond to five minutes");
      this.timeout = timeout;
      return this;
    }

    /**
     * Sets how long an answer about a token serves, and so how late a revocation may be obeyed:
     * five seconds by default, and at most five minutes. With zero, every call asks.
     */
    public Builder cacheLifetime(Duration lifetime) {
      checkArgument(
          !lifetime.isNegative() && lifetime.compareTo(LONGEST) <= 0,
          "A cache lifetime is from zero to five minutes");
      this.cacheLifetime = lifetime;
      return this;
    }

    /** Sets the clock by which answers age and tokens expire. */
    public Builder clock(Clock clock) {
      this.clock = clock;
      return this;
    }

    /** Sets which certificates are trusted, in place of the JDK's default. */
    public Builder sslContext(SSLContext context) {
      this.tls = Optional.of(context);
      return this;
    }

    public GafaelfawrClient build() {
      return new GafaelfawrClient(this);
    }
  }
}
