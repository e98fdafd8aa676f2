package io.gafaelfawr.token;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;

/** Whoever asks a service to do something, with what they are allowed. */
public final class Caller {
  private static final Scopes UNRESTRICTED =
      Scopes.copyOf(List.of(Scope.ADMIN_TOKEN, Scope.ADMIN_USERINFO));

  private final Actor actor;
  private final Optional<TokenData> token;

  private Caller(Actor actor, Optional<TokenData> token) {
    this.actor = actor;
    this.token = token;
  }

  /** Returns the holder of a token that has been authenticated. */
  public static Caller of(TokenData token, Optional<InetAddress> address) {
    return new Caller(Actor.of(token, address), Optional.of(token));
  }

  /** Returns the holder of the bootstrap token, who counts as an administrator. */
  public static Caller bootstrap(Optional<InetAddress> address) {
    return new Caller(new Actor("<bootstrap>", Optional.empty(), address), Optional.empty());
  }

  /** Returns the program itself, which counts as an administrator. */
  public static Caller internal() {
    return new Caller(Actor.INTERNAL, Optional.empty());
  }

  public Actor actor() {
    return actor;
  }

  /** Returns the caller's token, unless the caller is the bootstrap token or the program. */
  public Optional<TokenData> token() {
    return token;
  }

  public boolean has(Scope scope) {
    return token.map(TokenData::scopes).orElse(UNRESTRICTED).contains(scope);
  }

  public boolean is(Username username) {
    return token.isPresent() && token.get().username().equals(username);
  }

  /** Throws {@link RefusedException} unless the caller has the scope. */
  public void require(Scope scope) {
    if (!has(scope)) {
      throw RefusedException.denied("This needs the scope " + scope);
    }
  }

  /** Throws {@link RefusedException} unless the caller may manage this user's tokens. */
  public void requireOwnerOrAdmin(Username owner) {
    if (!has(Scope.ADMIN_TOKEN)) {
      require(is(owner) ? Scope.USER_TOKEN : Scope.ADMIN_TOKEN);
    }
  }
}
