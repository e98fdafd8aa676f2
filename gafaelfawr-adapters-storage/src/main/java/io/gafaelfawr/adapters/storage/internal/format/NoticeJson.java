package io.gafaelfawr.adapters.storage.internal.format;

import io.gafaelfawr.secret.Sealer;
import java.util.Map;
import java.util.Optional;

/** A notice's content, encrypted. */
public record NoticeJson(Sealer sealer) {
  public String seal(Map<String, String> fields) {
    return sealer.seal(Json.bytes(Json.tree(fields)));
  }

  /** Returns the content, unless it is under a session secret that has been retired. */
  public Optional<Map<String, String>> open(String sealed) {
    return sealer.open(sealed).map(Json::parse).map(Json::textMap);
  }
}
