package io.gafaelfawr.people;

import com.google.common.base.Ascii;
import io.gafaelfawr.internal.Text;
import java.net.InetAddress;
import java.util.Optional;

/**
 * Where a login comes from.
 *
 * @param userAgent what the browser calls itself, cut to one line of 300 characters
 */
public record Visitor(Optional<InetAddress> address, Optional<String> userAgent) {
  public Visitor {
    userAgent = userAgent.flatMap(text -> Text.tidy(Ascii.truncate(text, 300, "")));
  }
}
