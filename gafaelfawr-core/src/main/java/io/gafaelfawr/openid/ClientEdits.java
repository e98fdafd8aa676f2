package io.gafaelfawr.openid;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Scope;

/** Which changes a caller may make to a client. */
final class ClientEdits {
  private ClientEdits() {}

  /** Returns the old client with the fields that can be edited, or throws if one is not allowed. */
  static OpenIdClient apply(
      Caller caller, OpenIdClient old, OpenIdClient edited, TokenService tokens) {
    // What another program registered may stay as it is.
    if (edited.hasReturnUri() && !edited.returnUri().equals(old.returnUri())) {
      OpenIdClient.checkReturnUri(edited.returnUri());
    }
    edited.checkUris().description().ifPresent(ClientService::checkDescription);
    tokens.checkKnown(edited.requiredScopes().minus(old.requiredScopes()));
    tokens.checkKnown(edited.options().scopes().minus(old.options().scopes()));
    requireAuthority(caller, old);
    requireAuthority(caller, edited);
    return old.withDigest(edited.options().isPublic() ? OpenIdClient.NO_DIGEST : old.secretDigest())
        .withReturnUri(edited.returnUri())
        .withRequiredScopes(edited.requiredScopes())
        .withDescription(edited.description())
        .withNotes(edited.notes())
        .withOptions(edited.options());
  }

  /** Whoever controls a client gets its tokens, so {@code admin:oidc} alone would lead to more. */
  static void requireAuthority(Caller caller, OpenIdClient client) {
    if (!caller.has(Scope.ADMIN_TOKEN)
        && client.options().scopes().names().stream()
            .anyMatch(name -> name.startsWith("admin:") || name.equals(Scope.USER_TOKEN.value()))) {
      throw RefusedException.denied(
          "A client that may carry user:token or an admin: scope needs the scope admin:token to change");
    }
  }
}
