package io.gafaelfawr.notice;

import java.time.Instant;
import java.util.Map;

/**
 * Something that is still to be said.
 *
 * @param queue what kind of notice it is
 * @param lane whom it is for, so that a slow receiver holds up nobody else
 * @param due when to try next
 * @param expires when to give up
 * @param fields its content, which may hold a secret
 */
public record Notice(
    String id,
    String queue,
    String lane,
    Instant due,
    Instant expires,
    int attempts,
    Map<String, String> fields) {
  public Notice {
    fields = Map.copyOf(fields);
  }

  @Override
  public String toString() {
    return queue + " notice " + id;
  }
}
