package io.gafaelfawr.token;

import io.gafaelfawr.error.UnavailableException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The store that alone decides whether a token is valid. A write is seen by this process when it
 * returns, and by every other within a second. Failures are {@link UnavailableException}; a write
 * that failed may still take effect later, within the conditions stated here.
 */
public interface TokenStore {
  /** Returns a token's record without blocking. It may be one that has just expired. */
  CompletionStage<Optional<TokenData>> find(TokenKey key);

  /** Does what {@link #find} does past any cache, and so sees every process's last write. */
  default CompletionStage<Optional<TokenData>> findLatest(TokenKey key) {
    return find(key);
  }

  /**
   * Stores a record unless its key is taken or was deleted in the last ten minutes, and returns
   * what the key now holds.
   */
  Optional<TokenData> create(TokenData data);

  /** Does {@link #create} for each record in turn, and returns what their keys now hold. */
  default Map<TokenKey, TokenData> createAll(List<TokenData> records) {
    var stored = new HashMap<TokenKey, TokenData>();
    records.forEach(data -> create(data).ifPresent(held -> stored.put(data.key(), held)));
    return stored;
  }

  /** Atomically changes a record, and returns false if there is none. Never creates one. */
  boolean update(TokenKey key, UnaryOperator<TokenData> change);

  /** Deletes records, and bars their keys from {@link #create}. */
  void delete(Collection<TokenKey> keys);

  /** Returns whether a key holds anything, even a record that cannot be read. */
  boolean exists(TokenKey key);

  /** Passes every key to the action, in batches. A key may come twice. */
  void forEachKey(Consumer<List<TokenKey>> action);
}
