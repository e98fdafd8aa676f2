package io.gafaelfawr.token;

import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.util.Optional;

/**
 * Who did something, and from where.
 *
 * @param name a username, {@code <bootstrap>} or {@code <internal>}
 * @param impersonator the administrator who was acting under that name
 */
public record Actor(String name, Optional<Username> impersonator, Optional<InetAddress> address) {
  /** The gateway itself, its commands, or a program that embeds it. */
  public static final Actor INTERNAL = new Actor("<internal>", Optional.empty(), Optional.empty());

  /** Returns the holder of a token. */
  public static Actor of(TokenData token, Optional<InetAddress> address) {
    return new Actor(token.username().value(), token.impersonator(), address);
  }
}
