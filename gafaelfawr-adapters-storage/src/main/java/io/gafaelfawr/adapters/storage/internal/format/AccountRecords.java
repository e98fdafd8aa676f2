package io.gafaelfawr.adapters.storage.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.adapters.storage.internal.RecordCache;
import io.gafaelfawr.adapters.storage.internal.Watch;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;

/** The state of restricted accounts, as plain JSON under {@code account:<username>}. */
public final class AccountRecords implements AccountStore {
  public static final String PREFIX = "account:";

  private final KeyValues values;
  private final RecordCache<Account> cache;

  public AccountRecords(KeyValues values, Watch watch) {
    this.values = values;
    this.cache =
        new RecordCache<>(
            PREFIX, 2 << 20, values::get, watch, (unused, stored) -> Optional.of(decode(stored)));
  }

  @Override
  public CompletionStage<Account> find(Username username) {
    return cache.getRecent(username.value()).thenApply(found -> found.orElse(Account.OPEN));
  }

  @Override
  public Account read(Username username) {
    return values.read(PREFIX + username).map(AccountRecords::decode).orElse(Account.OPEN);
  }

  @Override
  public void put(Username username, Account account) {
    if (account.equals(Account.OPEN)) {
      values.take(PREFIX + username);
      return;
    }
    ObjectNode node = Json.object().put("frozen", account.frozen());
    Json.putTime(node, "expires", account.expires());
    Json.put(node, "reason", account.reason());
    values.put(PREFIX + username, node.toString(), Optional.empty());
  }

  @Override
  public void forEachRestricted(BiConsumer<Username, Account> action) {
    values.scan(
        PREFIX,
        keys ->
            keys.stream()
                .flatMap(
                    key -> UsernamePolicy.POSIX.tryParse(key.substring(PREFIX.length())).stream())
                .forEach(user -> action.accept(user, read(user))));
  }

  private static Account decode(String stored) {
    JsonNode node = Json.parse(stored.getBytes(UTF_8));
    return new Account(
        node.path("frozen").asBoolean(), Json.time(node, "expires"), Json.text(node, "reason"));
  }
}
