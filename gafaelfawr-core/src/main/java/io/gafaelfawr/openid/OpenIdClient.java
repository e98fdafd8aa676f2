package io.gafaelfawr.openid;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.user.Scopes;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An application that may log its users in through the gateway.
 *
 * @param secretDigest the {@link Secret#digest} of its secret, or a {@link SecretHasher}'s hash
 * @param returnUri where its codes go, if it {@linkplain #hasReturnUri has one}. One that {@link
 *     #checkReturnUri} refuses, as the Python Gafaelfawr may have stored, admits HTTPS URIs with
 *     its host and path.
 * @param requiredScopes what a user must have to log in to it
 * @param notes free text for administrators, which may have several lines
 * @param created unknown, like the last change, for a client that was stored without it
 */
public record OpenIdClient(
    String id,
    Secret secretDigest,
    WebUrl returnUri,
    Scopes requiredScopes,
    Optional<String> description,
    Optional<String> notes,
    Optional<Instant> created,
    Optional<Instant> lastModified,
    Optional<String> lastModifiedBy,
    ClientOptions options) {
  /** Stands where there is no secret. It is the digest of nothing. */
  static final Secret NO_DIGEST = Secret.of("-");

  private static final WebUrl NO_URI = ReturnUris.read("");

  public OpenIdClient {
    Text.line("a client's ID", id);
  }

  /** Makes a client with no options. */
  public OpenIdClient(
      String id,
      Secret secretDigest,
      WebUrl returnUri,
      Scopes requiredScopes,
      Optional<String> description,
      Optional<String> notes,
      Optional<Instant> created,
      Optional<Instant> lastModified,
      Optional<String> lastModifiedBy) {
    this(
        id,
        secretDigest,
        returnUri,
        requiredScopes,
        description,
        notes,
        created,
        lastModified,
        lastModifiedBy,
        ClientOptions.NONE);
  }

  public OpenIdClient(
      String id,
      Secret secretDigest,
      WebUrl returnUri,
      Scopes requiredScopes,
      Optional<String> description) {
    this(
        id,
        secretDigest,
        returnUri,
        requiredScopes,
        description,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  /** Returns a client that every user may log in to. */
  public static OpenIdClient of(String id, Secret secret, WebUrl returnUri) {
    return named(id).withSecret(secret).withReturnUri(returnUri);
  }

  /** Returns a client with no secret and no URI, for the {@code with} methods to complete. */
  public static OpenIdClient named(String id) {
    return new OpenIdClient(id, NO_DIGEST, NO_URI, Scopes.of(), Optional.empty());
  }

  /** Returns the URI, or throws if a client cannot be given it at run time. */
  public static WebUrl checkReturnUri(WebUrl uri) {
    checkArgument(
        ReturnUris.isStrict(uri), "a return URI begins with https:// and has no fragment");
    return uri;
  }

  /**
   * Returns a {@link #returnUri} for any text that another program has registered. Text that is no
   * {@link WebUrl} gets a placeholder, from which {@link #returnUriText} recovers it.
   */
  public static WebUrl inheritedReturnUri(String text) {
    return ReturnUris.read(text);
  }

  /** Returns the return URI as it is stored and shown, which is empty if there is none. */
  public String returnUriText() {
    return ReturnUris.text(returnUri);
  }

  public boolean hasReturnUri() {
    return !returnUri.equals(NO_URI);
  }

  public OpenIdClient withReturnUri(WebUrl uri) {
    return with(secretDigest, uri, requiredScopes, description, notes, options);
  }

  public OpenIdClient withoutReturnUri() {
    return withReturnUri(NO_URI);
  }

  public OpenIdClient withRequiredScopes(Scopes scopes) {
    return with(secretDigest, returnUri, scopes, description, notes, options);
  }

  public OpenIdClient withDescription(Optional<String> text) {
    return with(secretDigest, returnUri, requiredScopes, text, notes, options);
  }

  public OpenIdClient withNotes(Optional<String> text) {
    return with(secretDigest, returnUri, requiredScopes, description, text, options);
  }

  public OpenIdClient withOptions(ClientOptions changed) {
    return with(secretDigest, returnUri, requiredScopes, description, notes, changed);
  }

  /** Returns this client with a secret, for the settings. A stored client's is generated. */
  public OpenIdClient withSecret(Secret secret) {
    return withDigest(Secret.of(secret.digest()));
  }

  /** Returns whether {@link #secretDigest} is a {@link SecretHasher}'s hash. */
  public boolean hasSlowHash() {
    return secretDigest.reveal().startsWith("$");
  }

  OpenIdClient withDigest(Secret digest) {
    return with(digest, returnUri, requiredScopes, description, notes, options);
  }

  private OpenIdClient with(
      Secret digest,
      WebUrl uri,
      Scopes required,
      Optional<String> about,
      Optional<String> remarks,
      ClientOptions more) {
    return new OpenIdClient(
        id, digest, uri, required, about, remarks, created, lastModified, lastModifiedBy, more);
  }

  OpenIdClient createdBy(Actor actor, Instant now) {
    return stamped(Optional.of(now), actor, now);
  }

  OpenIdClient modifiedBy(Actor actor, Instant now) {
    return stamped(created, actor, now);
  }

  private OpenIdClient stamped(Optional<Instant> made, Actor actor, Instant now) {
    return new OpenIdClient(
        id,
        secretDigest,
        returnUri,
        requiredScopes,
        description,
        notes,
        made,
        Optional.of(now),
        Optional.of(actor.name()),
        options);
  }

  boolean hasSecret(Secret secret) {
    return secretDigest.equals(Secret.of(secret.digest()));
  }

  boolean isPlain() {
    return options.equals(ClientOptions.NONE);
  }

  boolean uses(GrantType type) {
    return options.grantTypes().contains(type);
  }

  /** Returns this client, or throws if its URIs do not suit its grant types. */
  public OpenIdClient checkUris() {
    boolean listed = !options.redirectUris().isEmpty();
    checkArgument(
        !(listed && hasReturnUri()), "a client has return_uri or redirect_uris, not both");
    checkArgument(
        listed || hasReturnUri() || !uses(GrantType.AUTHORIZATION_CODE),
        "a client that uses authorization_code needs redirect_uris or return_uri");
    return this;
  }

  /** Returns whether this client's codes may be sent there. */
  boolean admits(String uri) {
    return hasReturnUri()
        ? ReturnUris.admit(returnUri, uri).isPresent()
        : RedirectUris.admit(options.redirectUris(), uri);
  }

  boolean hasOrigin(String origin) {
    return Stream.concat(Stream.of(returnUriText()), options.redirectUris().stream())
        .anyMatch(uri -> RedirectUris.hasOrigin(uri, origin));
  }
}
