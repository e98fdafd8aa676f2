package io.gafaelfawr.openid;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.user.Scopes;
import java.time.Instant;
import java.util.Optional;

/**
 * An application that may log its users in through the gateway.
 *
 * @param secretDigest the {@link Secret#digest} of its secret, or a {@link SecretHasher}'s hash
 * @param returnUri where its codes go. One that {@link #checkReturnUri} refuses, as the Python
 *     Gafaelfawr may have stored, admits HTTPS URIs with its host and path.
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
    Optional<String> lastModifiedBy) {
  public OpenIdClient {
    Text.line("a client's ID", id);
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
    return new OpenIdClient(
        id, Secret.of(secret.digest()), returnUri, Scopes.of(), Optional.empty());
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

  /** Returns the return URI as it is stored and shown. */
  public String returnUriText() {
    return ReturnUris.text(returnUri);
  }

  public OpenIdClient withReturnUri(WebUrl uri) {
    return new OpenIdClient(
        id,
        secretDigest,
        uri,
        requiredScopes,
        description,
        notes,
        created,
        lastModified,
        lastModifiedBy);
  }

  public OpenIdClient withRequiredScopes(Scopes scopes) {
    return new OpenIdClient(
        id,
        secretDigest,
        returnUri,
        scopes,
        description,
        notes,
        created,
        lastModified,
        lastModifiedBy);
  }

  public OpenIdClient withDescription(Optional<String> text) {
    return new OpenIdClient(
        id,
        secretDigest,
        returnUri,
        requiredScopes,
        text,
        notes,
        created,
        lastModified,
        lastModifiedBy);
  }

  public OpenIdClient withNotes(Optional<String> text) {
    return new OpenIdClient(
        id,
        secretDigest,
        returnUri,
        requiredScopes,
        description,
        text,
        created,
        lastModified,
        lastModifiedBy);
  }

  /** Returns whether {@link #secretDigest} is a {@link SecretHasher}'s hash. */
  public boolean hasSlowHash() {
    return secretDigest.reveal().startsWith("$");
  }

  OpenIdClient withDigest(Secret digest) {
    return new OpenIdClient(
        id,
        digest,
        returnUri,
        requiredScopes,
        description,
        notes,
        created,
        lastModified,
        lastModifiedBy);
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
        Optional.of(actor.name()));
  }

  boolean hasSecret(Secret secret) {
    return secretDigest.equals(Secret.of(secret.digest()));
  }

  /** Returns the URI, if this client's codes may be sent there. */
  Optional<WebUrl> admit(String uri) {
    return ReturnUris.admit(returnUri, uri);
  }
}
