package io.gafaelfawr.openid;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.access.AccessService;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.SessionTokens;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.internal.Stamps;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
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

  /** What a code is redeemed for. */
  public record Tokens(Token accessToken, Secret idToken, Duration lifetime, String scope) {}

  private final CodeRedeemer redeemer;
  private final OpenIdSettings settings;
  private final ClientService clients;
  private final CodeStore codes;
  private final AccessService access;
  private final SessionTokens sessions;
  private final Claims claims;
  private final Stamps stamps;
  private final Ambient ambient;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public OpenIdService(
      Ambient ambient,
      OpenIdSettings settings,
      ClientService clients,
      CodeStore codes,
      AccessService access,
      SessionTokens sessions,
      Stamps stamps,
      UserInfoService users) {
    this.stamps = stamps;
    this.settings = settings;
    this.clients = clients;
    this.codes = codes;
    this.access = access;
    this.sessions = sessions;
    this.ambient = ambient;
    this.claims = new Claims(users, settings.dataRights);
    this.redeemer =
        new CodeRedeemer(ambient, settings, clients, codes, access, sessions, stamps, claims);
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
    OpenIdClient client =
        clients
            .find(parameters.getOrDefault("client_id", ""))
            .orElseThrow(
                () -> new RefusedException(Reason.INVALID_CLIENT, "There is no such client"));
    String redirectUri = parameters.getOrDefault("redirect_uri", "");
    WebUrl destination =
        client
            .admit(redirectUri)
            .orElseThrow(
                () ->
                    new RefusedException(
                        Reason.RETURN_URI_MISMATCH,
                        "redirect_uri is not the one registered for this client"));
    var reply = new LinkedHashMap<>(Maps.filterKeys(parameters, "state"::equals));
    try {
      AuthorizationRequest request = AuthorizationRequest.parse(parameters);
      if (session.isEmpty() || request.freshness().needsLogin(session.get(), ambient.now())) {
        if (request.silent()) {
          throw new OAuthException("login_required", "The user must log in");
        }
        return request.freshness().login(parameters, session, ambient.now());
      }
      if (request.freshness().wasIgnored(session.get())) {
        throw new OAuthException(
            "login_required", "The login provider did not ask the user to log in again");
      }
      if (!session.get().scopes().containsAll(client.requiredScopes())) {
        throw new OAuthException(
            "access_denied", "The user lacks a scope that this client requires");
      }
      AuthorizationCode code = AuthorizationCode.like(Token.random(ambient.random()));
      codes.put(
          new CodeStore.Issued(
              code,
              client.id(),
              redirectUri,
              session.get().token(),
              ambient.now(),
              request.scopes(),
              request.nonce(),
              request.challenge(),
              stamps.record(List.of(Stamps.ofClient(client.id())))));
      reply.put("code", code.reveal());
    } catch (OAuthException e) {
      reply.put("error", e.error());
      reply.put("error_description", String.valueOf(e.getMessage()));
    }
    return new ToClient(destination.withParameters(reply));
  }

  /** Redeems a code, once. Using it again revokes the token that it gave. */
  public Tokens redeem(
      ClientCredentials client, Map<String, String> form, Optional<InetAddress> address) {
    return redeemer.redeem(client, form, address);
  }

  /**
   * Returns the claims for an {@code oidc} or {@code internal} token, and nothing for another kind.
   * As in the reference, they do not depend on the scopes asked for, except for {@code groups}.
   */
  public Optional<Map<String, Object>> userInfo(TokenData token) {
    if (token.type() != TokenType.OIDC && token.type() != TokenType.INTERNAL) {
      return Optional.empty();
    }
    return Optional.of(
        claims.of(
            token,
            Sets.union(
                Set.of("profile", "email", "rubin"),
                token.client().map(ClientGrant::scopes).orElse(Set.of()))));
  }

  /** Describes any of our tokens to a registered client, as RFC 7662 does. */
  public Map<String, Object> introspect(
      ClientCredentials client, Map<String, String> form, Optional<InetAddress> address) {
    clients.authenticate(client);
    if (!(lookUp(form, address).orElse(null) instanceof Decision.Allowed allowed)) {
      return ImmutableMap.of("active", false);
    }
    TokenData token = allowed.token().orElseThrow();
    var answer =
        ImmutableMap.<String, Object>builder()
            .put("active", true)
            .put("token_type", "Bearer")
            .put("iss", issuer().toString())
            .put("jti", token.key().value())
            .put("sub", token.username().value())
            .put("username", token.username().value())
            .put("iat", token.created().getEpochSecond())
            .put(
                "scope",
                String.join(
                    " ",
                    token
                        .client()
                        .<Collection<String>>map(ClientGrant::scopes)
                        .orElse(token.scopes().names())));
    token.expires().ifPresent(time -> answer.put("exp", time.getEpochSecond()));
    token.client().ifPresent(grant -> answer.put("client_id", grant.id()));
    token.impersonator().ifPresent(admin -> answer.put("impersonator", admin.value()));
    return answer.buildOrThrow();
  }

  /** Revokes a client's own token, as RFC 7009 does: one that is not valid is no error. */
  public void revoke(
      ClientCredentials client, Map<String, String> form, Optional<InetAddress> address) {
    String id = clients.authenticate(client).id();
    lookUp(form, address)
        .flatMap(Decision::token)
        .ifPresent(
            token -> {
              if (token.client().filter(grant -> grant.id().equals(id)).isEmpty()) {
                throw new OAuthException(
                    "unauthorized_client", "The token was not issued to this client");
              }
              sessions.revoke(token.key(), Actor.of(token, address));
            });
  }

  private Optional<Decision> lookUp(Map<String, String> form, Optional<InetAddress> address) {
    return Token.tryParse(CodeRedeemer.required(form, "token"))
        .map(token -> access.authenticate(Credentials.of(token), address));
  }
}
