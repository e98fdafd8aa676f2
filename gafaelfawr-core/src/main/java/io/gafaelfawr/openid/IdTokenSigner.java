package io.gafaelfawr.openid;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Signs ID tokens with RS256. */
public interface IdTokenSigner {
  /** Returns a compact JWT of these claims. */
  String sign(Map<String, Object> claims);

  /** Does the same for a logout token, whose type should be {@code logout+jwt}. */
  default String signLogout(Map<String, Object> claims) {
    return sign(claims);
  }

  /** Returns the claims of a JWT that one of the published keys has signed, however long ago. */
  default Optional<Map<String, Object>> verify(String jwt) {
    return Optional.empty();
  }

  /** Returns the JSON Web Keys that clients should accept, the current one first. */
  List<Map<String, Object>> publicKeys();
}
