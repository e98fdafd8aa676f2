package io.gafaelfawr.server.internal.site;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.events.Alerts;
import io.gafaelfawr.adapters.firestore.FirestoreAllocator;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.ldap.LdapDirectory;
import io.gafaelfawr.adapters.oidc.RsaSigner;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.event.GateListener;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.server.internal.config.IdentitySettings;
import io.gafaelfawr.server.internal.config.Settings;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** A running site: the core wired to the adapters that the settings name. */
public final class Site implements AutoCloseable {
  static final WebUrl DEFAULT_URL = WebUrl.parse("http://127.0.0.1:8080");
  private static final String SERVER_URL = "server-url";

  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Settings settings;
  private final Storage storage;
  private final Optional<IdAllocator> allocator;
  private final Optional<LdapDirectory> directory;
  private final Optional<Alerts> alerts;
  private final Map<String, LongSupplier> dropCounts = new HashMap<>();
  private final WebUrl baseUrl;
  private final Gafaelfawr gate;

  /**
   * Opens the site's stores and adapters.
   *
   * @param ownUrl where this process will listen, if it is a server
   */
  public Site(Settings settings, Optional<WebUrl> ownUrl, LogSink log) {
    this.settings = settings;
    dropCounts.put("log", log::dropped);
    try {
      alerts = settings.reporting().alerts().map(Alerts.Builder::build);
      alerts.ifPresent(
          open -> {
            listen("alerts", open, open::dropped, open::close);
            log.watchErrors(open::failure);
          });
      settings
          .reporting()
          .kafka()
          .map(Supplier::get)
          .ifPresent(open -> listen("kafka", open, open::dropped, open::close));
      storage = settings.storage().builder().open();
      closers.push(storage::close);
      baseUrl =
          settings
              .web()
              .baseUrl()
              .or(() -> ownUrl)
              .or(() -> storage.keptSettings().find(SERVER_URL).map(WebUrl::parse))
              .orElse(DEFAULT_URL);
      GafaelfawrBuilder builder = settings.gate().storage(storage).baseUrl(baseUrl);
      IdentitySettings identity = settings.identity();
      identity.provider().ifPresent(provider -> builder.provider(provider.apply(baseUrl)));
      directory = identity.directory().map(Supplier::get);
      directory.ifPresent(
          open -> {
            closers.push(open::close);
            builder.directory(open);
          });
      allocator =
          identity.allocateIds()
              ? Optional.of(storage.idAllocator())
              : identity.firestore().map(this::openFirestore);
      allocator.ifPresent(builder::allocator);
      settings
          .openId()
          .ifPresent(
              openId ->
                  builder.openId(
                      openId
                          .builder()
                          .build(
                              openId.issuer().orElse(baseUrl),
                              openId
                                  .signer()
                                  .apply(openId.key().orElseGet(this::keptSigningKey)))));
      gate = builder.build();
      closers.push(gate::close);
      if (ownUrl.isPresent()) {
        gate.openId().ifPresent(provider -> provider.clients().reviewConfigured());
      }
      if (isStandalone()) {
        new FirstAdmins(gate, storage, settings).appoint(ownUrl.isPresent());
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void listen(String name, GateListener listener, LongSupplier dropped, Runnable close) {
    settings.gate().listener(listener);
    dropCounts.put(name, dropped);
    closers.push(close);
  }

  /** Returns a standalone site's key for ID tokens, generating and keeping it the first time. */
  private Secret keptSigningKey() {
    return Secret.of(
        storage
            .keptSettings()
            .computeIfAbsent("signing-key", () -> RsaSigner.generateKey().reveal()));
  }

  private IdAllocator openFirestore(IdentitySettings.Firestore where) {
    FirestoreAllocator firestore = where.connect();
    closers.push(firestore::close);
    return firestore;
  }

  /**
   * Adds the first administrators, the allocator's counters and the configured clients, where they
   * are missing.
   */
  public void initialize() {
    new FirstAdmins(gate, storage, settings).appoint(false);
    allocator.ifPresent(IdAllocator::initialize);
    gate.openId().ifPresent(provider -> provider.clients().importConfigured());
  }

  /** Notes where a server with no base URL listens, for the commands that run beside it. */
  public void rememberServerUrl(WebUrl url) {
    storage.keptSettings().put(SERVER_URL, url.toString());
  }

  /** Does the periodic clean-up, and says what that came to. */
  public String maintain() {
    Gafaelfawr.Maintenance done = gate.maintain();
    return "Expired %s tokens, dropped %s history entries, and encrypted %s tokens anew."
        .formatted(done.expiredTokens(), done.trimmedHistory(), storage.reencrypt());
  }

  public Gafaelfawr gate() {
    return gate;
  }

  public Optional<Alerts> alerts() {
    return alerts;
  }

  /** Returns how much each outgoing queue has lost. */
  Map<String, LongSupplier> dropCounts() {
    return dropCounts;
  }

  public Settings settings() {
    return settings;
  }

  public Optional<LdapDirectory> directory() {
    return directory;
  }

  public Storage storage() {
    return storage;
  }

  public WebUrl baseUrl() {
    return baseUrl;
  }

  public boolean isStandalone() {
    return settings.storage().dataDir().isPresent();
  }

  /** Returns a link that signs a user in once. */
  public WebUrl signInLink(Username username, Scopes scopes) {
    return Guard.of(gate).signInLink(username, scopes);
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
