package io.gafaelfawr.openid;

import java.util.List;
import java.util.Map;

/** Signs ID tokens with RS256. */
public interface IdTokenSigner {
  /** Returns a compact JWT of these claims. */
  String sign(Map<String, Object> claims);

  /** Returns the JSON Web Keys that clients should accept, the current one first. */
  List<Map<String, Object>> publicKeys();
}
