package io.gafaelfawr.token;

/** How a token came to be. */
public enum TokenType {
  /** Made by a login. */
  SESSION,
  /** Made and named by its owner or an administrator. */
  USER,
  /** Delegated, with all its parent's scopes. */
  NOTEBOOK,
  /** Delegated to one service. */
  INTERNAL,
  /** Made for a bot. */
  SERVICE,
  /** Given to an OpenID Connect client. */
  OIDC
}
