package io.gafaelfawr.openid;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.internal.ClientTokens;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The OpenID Connect provider. Requests are maps of the protocol's own parameters, with empty ones
 * left out. Calls block, and refuse a client with {@link OAuthException}.
 */
public final class OpenIdService {
  /** The scopes that a client can ask for. */
  public static final ImmutableSet<String> SCOPES = Claims.SCOPES;

  /** The claims that a client can be given. */
  public static final ImmutableList<String> CLAIMS = Claims.NAMES;

  /** What happens to a browser that asks for authorization. */
  public sealed interface Outcome {}

  /** It goes back to the client, with a code or an error. */
  public record ToClient(WebUrl url) implements Outcome {}

  /**
   * It must log in, perhaps afresh, and then ask again with these parameters.
   *
   * @param maxAge how long ago the user may have proved who they are, if the client said
   */
  public record ToLogin(Map<String, String> parameters, boolean afresh, Optional<Duration> maxAge)
      implements Outcome {
    public ToLogin(Map<String, String> parameters, boolean afresh) {
      this(parameters, afresh, Optional.empty());
    }
  }

  /** It goes back to an application that has a scheme of its own. */
  public record ToApp(String uri) implements Outcome {}

  /** It posts these fields to the client, which asked for {@code response_mode=form_post}. */
  public record ToForm(WebUrl action, Map<String, String> fields) implements Outcome {}

  /**
   * The person is asked. Their answer is a form with these fields, and {@code decision=allow} or
   * {@code deny}.
   *
   * @param scopes the site's scopes that the client would get
   * @param claims the scopes of OpenID Connect that it would get
   * @param asker the redirect URI, or the address from which a device asked
   */
  public record ToConsent(
      OpenIdClient client,
      Username user,
      Scopes scopes,
      Set<String> claims,
      String asker,
      Map<String, String> fields)
      implements Outcome {}

  /**
   * What a client is given.
   *
   * @param idToken empty unless the scope {@code openid} was granted
   */
  public record Tokens(
      Token accessToken,
      Secret idToken,
      Duration lifetime,
      String scope,
      Optional<Secret> refreshToken) {
    public Tokens(Token accessToken, Secret idToken, Duration lifetime, String scope) {
      this(accessToken, idToken, lifetime, scope, Optional.empty());
    }
  }

  /** The code with which a device polls, so often, and the one that it shows its user. */
  public record DeviceCodes(
      Secret deviceCode, String userCode, Duration lifetime, Duration interval) {}

  /**
   * What to do about a client's request for a logout.
   *
   * @param question present if the person must be asked first, with a form of these fields
   * @param destination where the browser goes afterwards, if the client has registered it
   */
  public record Logout(Optional<Map<String, String>> question, Optional<String> destination) {}

  private final OpenIdSettings settings;
  private final ClientService clients;
  private final Authorizer authorizer;
  private final CodeGrant codes;
  private final RefreshGrant refreshes;
  private final DeviceGrant devices;
  private final Introspection introspection;
  private final LogoutRequests logouts;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public OpenIdService(OpenIdParts parts) {
    settings = parts.settings();
    clients =
        new ClientService(
            parts.ambient(),
            settings,
            parts.ports().clients(),
            parts.tokens().service(),
            parts.history().actions(),
            new ClientTokens(parts.tokens()));
    var claims = new Claims(parts);
    var issuer = new GrantIssuer(parts, claims);
    var backChannel = new BackChannel(parts, clients);
    var grants = new NewGrants(parts, clients, issuer, backChannel);
    authorizer = new Authorizer(parts, clients, claims);
    codes = new CodeGrant(parts, issuer, grants);
    refreshes = new RefreshGrant(parts, issuer);
    devices = new DeviceGrant(parts, clients, issuer, grants, new DeviceLimits(parts.ambient()));
    introspection = new Introspection(parts, claims, refreshes);
    logouts = new LogoutRequests(clients, claims);
    backChannel.start();
    parts.tokens().writer().observe(grants::announce);
  }

  public WebUrl issuer() {
    return settings.issuer;
  }

  public List<Map<String, Object>> publicKeys() {
    return settings.signer.publicKeys();
  }

  public ClientService clients() {
    return clients;
  }

  /**
   * Answers an authorization request from a browser that may be signed in.
   *
   * @throws RefusedException if the client or its redirect URI is wrong, so that the browser must
   *     not be sent there
   */
  public Outcome authorize(Map<String, String> parameters, Optional<TokenData> session) {
    return authorizer.authorize(parameters, session, false);
  }

  /** Goes on with the answer to a {@link ToConsent}. It asks again if the question has changed. */
  public Outcome consent(Map<String, String> form, Optional<TokenData> session) {
    return authorizer.authorize(form, session, true);
  }

  /**
   * Answers a request for tokens, by any grant type. A code, or a public client's refresh token,
   * works once, and using it again revokes what it gave.
   */
  public Tokens redeem(
      ClientCredentials client, Map<String, String> form, Optional<InetAddress> address) {
    GrantType type =
        GrantType.tryParse(OAuthException.required(form, "grant_type"))
            .orElseThrow(
                () -> new OAuthException("unsupported_grant_type", "That grant_type is unknown"));
    if (type == GrantType.AUTHORIZATION_CODE) {
      List.of("code", "redirect_uri").forEach(name -> OAuthException.required(form, name));
    }
    OpenIdClient known = authenticate(client, type);
    return switch (type) {
      case AUTHORIZATION_CODE -> codes.redeem(known, form, address);
      case REFRESH_TOKEN -> refreshes.redeem(known, form, address);
      case DEVICE_CODE -> devices.redeem(known, form, address);
    };
  }

  private OpenIdClient authenticate(ClientCredentials presented, GrantType type) {
    if (presented.id().isEmpty()) {
      throw new OAuthException("invalid_request", "client_id is required");
    }
    OpenIdClient client = clients.authenticate(presented);
    if (!client.uses(type)) {
      throw new OAuthException(
          client.isPlain() ? "unsupported_grant_type" : "unauthorized_client",
          "This client may not use the grant type " + type);
    }
    return client;
  }

  /** Gives a device its codes. */
  public DeviceCodes beginDevice(
      ClientCredentials client, Map<String, String> form, Optional<InetAddress> address) {
    return devices.begin(authenticate(client, GrantType.DEVICE_CODE), form, address);
  }

  /** Returns the question about the code that a person has entered. */
  public ToConsent reviewDevice(String userCode, TokenData session) {
    return devices.review(Map.of("user_code", userCode), session, false).orElseThrow();
  }

  /** Takes the answer to that question, or returns the question anew if it has changed. */
  public Optional<ToConsent> answerDevice(Map<String, String> form, TokenData session) {
    return devices.review(form, session, true);
  }

  /** Judges a client's request for a logout, or the answer to its question. It ends no session. */
  public Logout reviewLogout(Map<String, String> parameters, Optional<TokenData> session) {
    return logouts.review(parameters, session);
  }

  /** Returns whether a page at this origin belongs to a client. */
  public boolean isClientOrigin(String origin) {
    return clients.hasOrigin(origin);
  }

  /**
   * Returns the claims for an {@code oidc} or {@code internal} token, and nothing for another kind.
   * For a client with a return URI they do not depend on the scopes, except for {@code groups}.
   */
  public Optional<Map<String, Object>> userInfo(TokenData token) {
    return introspection.userInfo(token);
  }

  /** Describes any of our tokens to a confidential client, as RFC 7662 does. */
  public Map<String, Object> introspect(
      ClientCredentials client, Map<String, String> form, Optional<InetAddress> address) {
    return introspection.introspect(
        clients.authenticate(client), OAuthException.required(form, "token"), address);
  }

  /**
   * Ends the grant of a client's own token, as RFC 7009 does: one that is not valid is no error.
   */
  public void revoke(
      ClientCredentials client, Map<String, String> form, Optional<InetAddress> address) {
    introspection.revoke(
        clients.authenticate(client), OAuthException.required(form, "token"), address);
  }
}
