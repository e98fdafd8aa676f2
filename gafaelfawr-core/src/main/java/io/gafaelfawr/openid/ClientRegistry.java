package io.gafaelfawr.openid;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.user.Scopes;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which clients exist, between the settings and the store, and whether a secret is theirs. A stored
 * client is read anew each time, so that a change made elsewhere counts at once.
 */
final class ClientRegistry {
  private static final Logger log = LoggerFactory.getLogger(ClientRegistry.class);

  private final Ambient ambient;
  private final OpenIdSettings settings;
  private final ClientStore store;
  private final ClientSecrets secrets = new ClientSecrets();
  private final AtomicBoolean warned = new AtomicBoolean();

  ClientRegistry(Ambient ambient, OpenIdSettings settings, ClientStore store) {
    this.ambient = ambient;
    this.settings = settings;
    this.store = store;
  }

  boolean isConfigured(String id) {
    return settings.clients.containsKey(id) && !ignoresConfigured();
  }

  List<OpenIdClient> list() {
    return Stream.concat(
            settings.clients.values().stream().filter(client -> isConfigured(client.id())),
            store.list().stream()
                .filter(client -> !isConfigured(client.id()))
                .map(this::restricted))
        .sorted(comparing(OpenIdClient::id))
        .toList();
  }

  Optional<OpenIdClient> find(String id) {
    if (isConfigured(id)) {
      return Optional.ofNullable(settings.clients.get(id));
    }
    return id.isEmpty() || id.chars().anyMatch(Character::isISOControl)
        ? Optional.empty()
        : store.find(id).map(this::restricted);
  }

  Optional<OpenIdClient> authenticate(ClientCredentials presented) {
    return find(presented.id())
        .filter(
            client ->
                client.options().isPublic()
                    ? presented.secret().reveal().isEmpty()
                    : hasSecret(client, presented.secret()));
  }

  /** Returns a secret in the form in which the store keeps it. */
  Secret digest(Secret secret) {
    return store
        .hasher()
        .map(hasher -> secrets.hash(hasher, secret))
        .orElseGet(() -> Secret.of(secret.digest()));
  }

  /** Returns the scopes that the settings require for a client of this ID. */
  Scopes configuredScopes(String id) {
    return Optional.ofNullable(settings.clients.get(id))
        .map(OpenIdClient::requiredScopes)
        .orElse(Scopes.of());
  }

  /**
   * The reference's import knows nothing of required scopes. Those of the settings therefore still
   * bind the stored client, which would otherwise be open to every user.
   */
  OpenIdClient restricted(OpenIdClient stored) {
    return stored.withRequiredScopes(stored.requiredScopes().plus(configuredScopes(stored.id())));
  }

  void importConfigured() {
    List<String> ids =
        settings.clients.values().stream()
            .filter(
                client -> client.options().isPublic() || settings.secrets.containsKey(client.id()))
            .map(OpenIdClient::id)
            .toList();
    if (ids.isEmpty() || !store.replacesConfigured()) {
      return;
    }
    if (store.list().stream().noneMatch(OpenIdClient::hasSlowHash)
        && store.seed(ids.stream().map(this::imported).toList())) {
      log.atWarn()
          .addKeyValue("clients", ids)
          .log("Imported the configured OpenID Connect clients; now remove them from the settings");
    } else {
      reviewConfigured();
    }
  }

  void reviewConfigured() {
    if (settings.clients.isEmpty() || !ignoresConfigured()) {
      return;
    }
    for (String id : settings.clients.keySet()) {
      if (store.find(id).filter(stored -> !stored.equals(restricted(stored))).isPresent()) {
        store.change(id, stored -> stored.map(this::restricted));
      }
    }
  }

  private OpenIdClient imported(String id) {
    return requireNonNull(settings.clients.get(id))
        .withDigest(
            Optional.ofNullable(settings.secrets.get(id))
                .map(this::digest)
                .orElse(OpenIdClient.NO_DIGEST))
        .createdBy(Actor.INTERNAL, ambient.now());
  }

  private boolean ignoresConfigured() {
    boolean ignores = store.replacesConfigured();
    if (ignores && !warned.getAndSet(true)) {
      log.atWarn()
          .addKeyValue("clients", settings.clients.keySet())
          .log(
              "The OpenID Connect clients in the configuration are ignored, since this database keeps its own. Run update-schema, then remove them from the configuration");
    }
    return ignores;
  }

  private boolean hasSecret(OpenIdClient client, Secret secret) {
    if (!client.hasSlowHash()) {
      return client.hasSecret(secret);
    }
    Secret hash = client.secretDigest();
    // A check takes long enough for the client to be deleted, or given a new secret, meanwhile.
    return store
        .hasher()
        .map(
            hasher ->
                secrets
                    .recall(hasher, secret, hash)
                    .orElseGet(
                        () ->
                            secrets.check(hasher, secret, hash)
                                && store
                                    .find(client.id())
                                    .filter(now -> now.secretDigest().equals(hash))
                                    .isPresent()))
        .orElse(false);
  }
}
