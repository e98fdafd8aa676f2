package io.gafaelfawr.site.internal.config;

import com.google.common.base.Splitter;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.adapters.storage.StorageBuilder;
import io.gafaelfawr.secret.Secret;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Where the data is.
 *
 * @param dataDir present if the site is standalone
 */
public record StorageSettings(StorageBuilder builder, Optional<Path> dataDir) {
  /** The one file in a standalone site's folder. */
  public static final String FILE_NAME = "gafaelfawr.db";

  /**
   * Returns the folder of a standalone site that has no data yet, which opening it would create.
   */
  public Optional<Path> emptyFolder() {
    return dataDir.filter(folder -> Files.notExists(folder.resolve(FILE_NAME)));
  }

  static StorageSettings read(Input root, Environment env, Optional<Path> dataDirOption) {
    StorageBuilder builder = Storage.builder();
    Input database = env.over(root.at("databaseUrl"), "DATABASE_URL");
    Input persistent = env.over(root.at("redisPersistentUrl"), "REDIS_PERSISTENT_URL");
    Input ephemeral = env.over(root.at("redisEphemeralUrl"), "REDIS_EPHEMERAL_URL");
    Optional<Secret> databasePassword =
        Environment.secret(env.over(root.at("databasePassword"), "DATABASE_PASSWORD"));
    Optional<Secret> redisPassword =
        Environment.secret(env.over(root.at("redisPassword"), "REDIS_PASSWORD"));
    url(database, true, url -> builder.postgres(url, databasePassword));
    url(persistent, redisPassword.isPresent(), url -> builder.redis(url, redisPassword));
    url(ephemeral, redisPassword.isPresent(), url -> builder.ephemeralRedis(url, redisPassword));
    boolean standalone = !database.isSet() && !persistent.isSet() && !ephemeral.isSet();
    if (!standalone && !(database.isSet() && persistent.isSet())) {
      (database.isSet() ? persistent : database)
          .reject("give both databaseUrl and redisPersistentUrl, or no store's URL at all");
    }
    Input secret = root.at("sessionSecret");
    (standalone ? env.over(secret, "SESSION_SECRET") : env.required(secret, "SESSION_SECRET"))
        .hidden(key -> builder.sessionSecret(stripped(key)));
    builder.previousSessionSecrets(
        previousSecrets(env.over(root.at("previousSessionSecrets"), "PREVIOUS_SESSION_SECRETS")));
    Optional<Path> configured = root.at("dataDir").as(env::path);
    if (!standalone) {
      return new StorageSettings(builder, Optional.empty());
    }
    Path dataDir =
        dataDirOption
            .or(() -> env.get("DATA_DIR").map(Path::of))
            .or(() -> configured)
            .orElse(Path.of("gafaelfawr-data"))
            .toAbsolutePath()
            .normalize();
    return new StorageSettings(builder.sqlite(dataDir.resolve(FILE_NAME)), Optional.of(dataDir));
  }

  /** In a variable, the keys are separated by commas or white space. */
  private static List<Secret> previousSecrets(Input setting) {
    Function<Secret, List<Secret>> split =
        keys ->
            Splitter.onPattern("[,\\s]+")
                .omitEmptyStrings()
                .splitToStream(keys.reveal())
                .map(Secret::of)
                .map(Storage::checkSessionSecret)
                .toList();
    return (setting.isList() ? setting.items() : List.of(setting))
        .stream().flatMap(item -> item.hidden(split).stream()).flatMap(List::stream).toList();
  }

  /**
   * A URL is shown among the settings unless it may hold a password.
   *
   * @param namesUser whether a lone word before the {@code @} is a user, rather than a password
   */
  private static void url(
      Input setting, boolean namesUser, Function<Secret, StorageBuilder> apply) {
    Optional<Secret> url = setting.secret().map(StorageSettings::stripped);
    url.ifPresent(value -> setting.attempt(() -> apply.apply(value)));
    String harmless = "[\\w+-]+://" + (namesUser ? "([\\w.-]+@)?" : "") + "[^@?]*";
    if (url.filter(value -> value.reveal().matches(harmless)).isPresent()) {
      setting.text();
    }
  }

  private static Secret stripped(Secret secret) {
    return Secret.of(secret.reveal().strip());
  }
}
