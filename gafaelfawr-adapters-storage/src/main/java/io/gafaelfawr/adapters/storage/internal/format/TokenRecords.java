package io.gafaelfawr.adapters.storage.internal.format;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.adapters.storage.internal.RecordCache;
import io.gafaelfawr.adapters.storage.internal.Watch;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenStore;
import java.time.DateTimeException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tokens' records, encrypted, under {@code token:<key>}. */
public final class TokenRecords implements TokenStore {
  public static final String PREFIX = "token:";
  private static final Logger log = LoggerFactory.getLogger(TokenRecords.class);

  private final KeyValues values;
  private final Fernet fernet;
  private final RecordCache<TokenData> cache;

  public TokenRecords(KeyValues values, Watch watch, Fernet fernet) {
    this.values = values;
    this.fernet = fernet;
    this.cache =
        new RecordCache<>(
            PREFIX,
            capacity(Runtime.getRuntime().maxMemory()),
            values::get,
            watch,
            (key, stored) -> decode(fernet, key, stored));
  }

  /** A decoded record takes about twice its stored size, so this is a sixth of the heap at most. */
  static long capacity(long heap) {
    return Math.min(128 << 20, heap / 12);
  }

  @Override
  public CompletionStage<Optional<TokenData>> find(TokenKey key) {
    return cache.get(key.value());
  }

  @Override
  public CompletionStage<Optional<TokenData>> findLatest(TokenKey key) {
    return values
        .get(PREFIX + key)
        .thenApply(text -> text.flatMap(stored -> decode(fernet, key.value(), stored)));
  }

  @Override
  public Optional<TokenData> create(TokenData data) {
    return Optional.ofNullable(createAll(List.of(data)).get(data.key()));
  }

  @Override
  public Map<TokenKey, TokenData> createAll(List<TokenData> records) {
    List<KeyValues.Entry> offered =
        records.stream()
            .map(
                data ->
                    new KeyValues.Entry(
                        PREFIX + data.key(), fernet.seal(TokenJson.write(data)), data.expires()))
            .toList();
    List<Optional<String>> held = offered.isEmpty() ? List.of() : values.createAll(offered);
    var stored = new HashMap<TokenKey, TokenData>();
    for (int i = 0; i < records.size(); i++) {
      TokenData data = records.get(i);
      String ours = offered.get(i).value();
      held.get(i)
          .flatMap(
              text ->
                  text.equals(ours) ? Optional.of(data) : decode(fernet, data.key().value(), text))
          .ifPresent(kept -> stored.put(data.key(), kept));
    }
    return stored;
  }

  @Override
  public boolean update(TokenKey key, UnaryOperator<TokenData> change) {
    while (true) {
      Optional<String> stored = values.read(PREFIX + key);
      Optional<TokenData> changed =
          stored.flatMap(text -> decode(fernet, key.value(), text)).map(change);
      if (changed.isEmpty()) {
        return false;
      }
      if (values.replace(
          PREFIX + key,
          stored.get(),
          fernet.seal(TokenJson.write(changed.get())),
          changed.get().expires())) {
        return true;
      }
    }
  }

  @Override
  public void delete(Collection<TokenKey> keys) {
    values.deleteAndBar(keys.stream().map(key -> PREFIX + key).toList());
  }

  @Override
  public boolean exists(TokenKey key) {
    return values.read(PREFIX + key).isPresent();
  }

  @Override
  public void forEachKey(Consumer<List<TokenKey>> action) {
    values.scan(
        PREFIX,
        keys ->
            action.accept(
                keys.stream()
                    .map(key -> key.substring(PREFIX.length()))
                    .filter(key -> key.matches("[\\w-]{22}"))
                    .map(TokenKey::of)
                    .toList()));
  }

  /** Encrypts anew the records that are under an earlier key, and returns how many. */
  public long reencrypt() {
    var renewed = new AtomicLong();
    if (fernet.hasEarlierKeys()) {
      forEachKey(keys -> renewed.addAndGet(keys.stream().filter(this::reencrypt).count()));
    }
    return renewed.get();
  }

  /** A record that changes meanwhile has been written under the current key anyway. */
  private boolean reencrypt(TokenKey key) {
    return values
        .read(PREFIX + key)
        .flatMap(
            stored ->
                fernet
                    .renew(stored)
                    .flatMap(
                        renewed ->
                            decode(fernet, key.value(), renewed)
                                .map(
                                    data ->
                                        values.replace(
                                            PREFIX + key, stored, renewed, data.expires()))))
        .orElse(false);
  }

  /** A record that cannot be read, or that was copied from another key, is no token. */
  private static Optional<TokenData> decode(Fernet fernet, String key, String stored) {
    try {
      TokenData data =
          TokenJson.read(
              fernet
                  .open(stored)
                  .orElseThrow(
                      () -> new IllegalArgumentException("no session secret decrypts it")));
      checkArgument(data.key().value().equals(key), "it is another token's record");
      return Optional.of(data);
    } catch (IllegalArgumentException | DateTimeException e) {
      log.atWarn()
          .addKeyValue("token", key)
          .addKeyValue("error", e.getMessage())
          .log("Cannot read a token's record");
      return Optional.empty();
    }
  }
}
