package io.gafaelfawr.adapters.storage.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gafaelfawr.adapters.storage.internal.format.ClientJson;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.openid.SecretHasher;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jdbi.v3.core.Handle;

/**
 * Clients whose secrets have a SHA-256 digest are in {@code gafaelfawr_oidc_client}. Those with a
 * bcrypt hash are in release 16's {@code oidc_client}, which wins if both have an ID. That has no
 * column for required scopes, so they are in a row of our table whose digest is empty. A client
 * with options is always in our table alone, since the reference would not keep to them.
 */
final class SqlClients implements ClientStore {
  private static final String LOCK = "<clients>";
  private static final String OURS =
      """
      SELECT id, secret_sha256 AS digest, return_uri, required_scopes, description, notes,
        created, last_modified, last_modified_by, options
      FROM gafaelfawr_oidc_client
      LEFT JOIN gafaelfawr_client_options ON options_id = id AND options_digest = secret_sha256
      WHERE secret_sha256 <> ''
      """;

  /** One statement, so that a client is never seen without its required scopes. */
  private static final String BOTH =
      OURS
          + """
          AND id NOT IN (SELECT client_id FROM oidc_client)
          UNION ALL
          SELECT client_id, encode(client_secret_hash, 'escape'), c.return_uri,
            coalesce(required_scopes, ''), c.description, c.notes,
            c.created, c.last_modified, c.last_modified_by, NULL
          FROM oidc_client c LEFT JOIN gafaelfawr_oidc_client ON id = client_id
          """;

  private final Database database;

  SqlClients(Database database) {
    this.database = database;
  }

  @Override
  public Optional<OpenIdClient> find(String id) {
    return select(" WHERE id = ?", id).stream().findFirst();
  }

  @Override
  public List<OpenIdClient> list() {
    return select("");
  }

  @Override
  public Optional<SecretHasher> hasher() {
    return database.sixteen() ? Optional.of(BcryptHasher.STANDARD) : Optional.empty();
  }

  @Override
  public boolean replacesConfigured() {
    return database.sixteen();
  }

  @Override
  public void change(String id, UnaryOperator<Optional<OpenIdClient>> change) {
    boolean sixteen = database.sixteen();
    database.locked(
        LOCK,
        sql -> {
          if (sixteen) {
            // The reference does not take our lock, and what it deletes must not be written back.
            sql.select("SELECT 1 FROM oidc_client WHERE client_id = ? FOR UPDATE", id)
                .mapTo(Integer.class)
                .list();
          }
          Optional<OpenIdClient> after = change.apply(find(id));
          sql.execute("DELETE FROM gafaelfawr_oidc_client WHERE id = ?", id);
          sql.execute("DELETE FROM gafaelfawr_client_options WHERE options_id = ?", id);
          if (sixteen && after.filter(SqlClients::isTheirs).isEmpty()) {
            sql.execute("DELETE FROM oidc_client WHERE client_id = ?", id);
          }
          after.ifPresent(client -> write(sql, client));
          return after;
        });
  }

  @Override
  public boolean seed(List<OpenIdClient> clients) {
    return database.sixteen()
        && database.locked(
            LOCK,
            sql -> {
              boolean empty =
                  sql.select("SELECT count(*) FROM oidc_client").mapTo(Long.class).one() == 0;
              if (empty) {
                clients.forEach(client -> change(client.id(), unused -> Optional.of(client)));
              }
              return empty;
            });
  }

  private static boolean isTheirs(OpenIdClient client) {
    return client.hasSlowHash() && client.options().equals(ClientOptions.NONE);
  }

  private static void write(Handle sql, OpenIdClient client) {
    if (isTheirs(client)) {
      writeTheirs(sql, client);
    }
    if (!isTheirs(client) || !client.requiredScopes().isEmpty()) {
      writeOurs(sql, client);
    }
    if (!client.options().equals(ClientOptions.NONE)) {
      sql.execute(
          "INSERT INTO gafaelfawr_client_options (options_id, options_digest, options) VALUES (?, ?, ?)",
          client.id(),
          client.secretDigest().reveal(),
          ClientJson.write(client.options()));
    }
  }

  private static void writeOurs(Handle sql, OpenIdClient client) {
    sql.execute(
        """
        INSERT INTO gafaelfawr_oidc_client (id, secret_sha256, return_uri, required_scopes,
          description, notes, created, last_modified, last_modified_by)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
        """,
        client.id(),
        isTheirs(client) ? "" : client.secretDigest().reveal(),
        client.returnUriText(),
        client.requiredScopes().toString(),
        Rows.text(client.description()),
        Rows.text(client.notes()),
        Rows.time(client.created()),
        Rows.time(client.lastModified()),
        Rows.text(client.lastModifiedBy()));
  }

  private static void writeTheirs(Handle sql, OpenIdClient client) {
    sql.execute(
        """
        INSERT INTO oidc_client (client_id, client_secret_hash, return_uri, description, notes,
          created, last_modified, last_modified_by)
        VALUES (?, ?, ?, ?, ?, coalesce(CAST(? AS timestamp), timezone('UTC', now())),
          coalesce(CAST(? AS timestamp), timezone('UTC', now())), ?)
        ON CONFLICT (client_id) DO UPDATE SET client_secret_hash = excluded.client_secret_hash,
          return_uri = excluded.return_uri, notes = excluded.notes,
          description = excluded.description,
          last_modified = excluded.last_modified, last_modified_by = excluded.last_modified_by
        """,
        client.id(),
        client.secretDigest().reveal().getBytes(UTF_8),
        client.returnUriText(),
        client.description().orElse(""),
        Rows.text(client.notes()),
        Rows.text(client.created()),
        Rows.text(client.lastModified()),
        client.lastModifiedBy().orElse(Actor.INTERNAL.name()));
  }

  private List<OpenIdClient> select(String condition, Object... arguments) {
    String query = "SELECT * FROM (" + (database.sixteen() ? BOTH : OURS) + ") clients" + condition;
    return database.read(
        sql -> Rows.list(sql.select(query, arguments), (row, unused) -> client(row)));
  }

  private static OpenIdClient client(ResultSet row) throws SQLException {
    return new OpenIdClient(
        row.getString("id"),
        Secret.of(row.getString("digest")),
        OpenIdClient.inheritedReturnUri(row.getString("return_uri")),
        Rows.scopes(row.getString("required_scopes")),
        Rows.text(row, "description"),
        Rows.text(row, "notes"),
        Rows.exactTime(row, "created"),
        Rows.exactTime(row, "last_modified"),
        Rows.text(row, "last_modified_by"),
        Rows.text(row, "options").map(ClientJson::read).orElse(ClientOptions.NONE));
  }
}
