package io.gafaelfawr.openid;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.StampStore;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Holds authorization codes for their lifetime. Calls block, and fail with {@link
 * UnavailableException}.
 */
public interface CodeStore {
  /**
   * A code and what it was issued for.
   *
   * @param challenge the PKCE challenge, by S256
   * @param stamps what the {@link StampStore} must still hold when the code is redeemed
   */
  record Issued(
      AuthorizationCode code,
      String clientId,
      String redirectUri,
      Token session,
      Instant created,
      Set<String> scopes,
      Optional<String> nonce,
      Optional<String> challenge,
      Map<String, String> stamps) {
    public Issued {
      stamps = Map.copyOf(stamps);
    }

    /** Makes a record with no stamps. */
    public Issued(
        AuthorizationCode code,
        String clientId,
        String redirectUri,
        Token session,
        Instant created,
        Set<String> scopes,
        Optional<String> nonce,
        Optional<String> challenge) {
      this(code, clientId, redirectUri, session, created, scopes, nonce, challenge, Map.of());
    }
  }

  void put(Issued issued);

  /** Returns a code that has not been redeemed. */
  Optional<Issued> find(TokenKey key);

  /** Removes a code and notes the token that it is to give. Of all callers, one gets true. */
  boolean redeem(Issued issued, TokenKey token);

  /** Returns the token that a code gave, if the code's secret is right. */
  Optional<TokenKey> redeemedFor(AuthorizationCode code);
}
