package io.gafaelfawr.history;

import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Which entries of a history are wanted. A criterion that a history has no field for is ignored.
 */
public final class HistoryFilter {
  /** Every entry. Narrower filters are made from this one. */
  public static final HistoryFilter ALL = new HistoryFilter();

  private Optional<Instant> since = Optional.empty();
  private Optional<Instant> until = Optional.empty();
  private Optional<Username> username = Optional.empty();
  private Optional<String> actor = Optional.empty();
  private Optional<TokenType> type = Optional.empty();
  private Optional<TokenKey> key = Optional.empty();
  private boolean withChildren;
  private Optional<IpNetwork> network = Optional.empty();

  private HistoryFilter() {}

  private HistoryFilter copy(Consumer<HistoryFilter> change) {
    var copy = new HistoryFilter();
    copy.since = since;
    copy.until = until;
    copy.username = username;
    copy.actor = actor;
    copy.type = type;
    copy.key = key;
    copy.withChildren = withChildren;
    copy.network = network;
    change.accept(copy);
    return copy;
  }

  public HistoryFilter since(Instant time) {
    return copy(f -> f.since = Optional.of(time));
  }

  public Optional<Instant> since() {
    return since;
  }

  public HistoryFilter until(Instant time) {
    return copy(f -> f.until = Optional.of(time));
  }

  public Optional<Instant> until() {
    return until;
  }

  public HistoryFilter username(Username username) {
    return copy(f -> f.username = Optional.of(username));
  }

  public Optional<Username> username() {
    return username;
  }

  public HistoryFilter actor(String actor) {
    return copy(f -> f.actor = Optional.of(Text.label("an actor", actor)));
  }

  public Optional<String> actor() {
    return actor;
  }

  public HistoryFilter type(TokenType type) {
    return copy(f -> f.type = Optional.of(type));
  }

  public Optional<TokenType> type() {
    return type;
  }

  /** Returns this filter for one token, and perhaps its direct children. */
  public HistoryFilter key(TokenKey key, boolean withChildren) {
    return copy(
        f -> {
          f.key = Optional.of(key);
          f.withChildren = withChildren;
        });
  }

  public Optional<TokenKey> key() {
    return key;
  }

  public boolean withChildren() {
    return withChildren;
  }

  public HistoryFilter network(IpNetwork network) {
    return copy(f -> f.network = Optional.of(network));
  }

  public Optional<IpNetwork> network() {
    return network;
  }
}
