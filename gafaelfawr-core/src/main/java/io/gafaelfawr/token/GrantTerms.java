package io.gafaelfawr.token;

import java.util.Optional;

/**
 * What was fixed when a client was given a grant.
 *
 * @param subject the claim {@code sub}
 * @param exactClaims whether the client gets only the claims of the granted scopes
 * @param session the browser's session, unless the grant is a device's
 * @param renewal present if the grant has a refresh token
 */
public record GrantTerms(
    String subject,
    boolean exactClaims,
    Optional<TokenKey> session,
    boolean endsAtLogout,
    Optional<Renewal> renewal) {}
