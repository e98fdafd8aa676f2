package io.gafaelfawr.site.internal;

import com.google.common.base.Suppliers;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.events.Alerts;
import io.gafaelfawr.adapters.events.KafkaEvents;
import io.gafaelfawr.adapters.firestore.FirestoreAllocator;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.ldap.LdapDirectory;
import io.gafaelfawr.adapters.oidc.RsaSigner;
import io.gafaelfawr.adapters.passkeys.WebAuthnVerifier;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.event.GateListener;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.site.internal.config.IdentitySettings;
import io.gafaelfawr.site.internal.config.ReportingSettings;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.site.internal.config.WebSettings;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The core wired to the adapters that the settings name. Servers, commands and applications all get
 * their gate and their guard here, so that they cannot differ.
 */
public final class WiredSite implements AutoCloseable {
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
  private final Supplier<Guard> guard = Suppliers.memoize(this::buildGuard);

  /**
   * Opens the site's stores and adapters for the server or one of its commands.
   *
   * @param ownUrl where this process will listen, if it is a server
   * @param errors is given whoever wants to hear of each error that the process logs
   */
  public WiredSite(
      Settings settings,
      Optional<WebUrl> ownUrl,
      Consumer<BiConsumer<String, Optional<Throwable>>> errors) {
    this(settings, ownUrl, errors, false);
  }

  /** Opens the site for an application, whose log is its own and whose data may be a server's. */
  public static WiredSite embedded(Settings settings) {
    return new WiredSite(settings, Optional.empty(), watcher -> {}, true);
  }

  private WiredSite(
      Settings settings,
      Optional<WebUrl> ownUrl,
      Consumer<BiConsumer<String, Optional<Throwable>>> errors,
      boolean embedded) {
    this.settings = settings;
    try {
      // A lambda would load these optional classes even where it is never called.
      ReportingSettings reporting = settings.reporting();
      if (reporting.alerts().isPresent()) {
        Alerts open = reporting.alerts().get().build();
        listen("alerts", open, open::dropped, open::close);
        errors.accept(open::failure);
        alerts = Optional.of(open);
      } else {
        alerts = Optional.empty();
      }
      if (reporting.kafka().isPresent()) {
        KafkaEvents open = reporting.kafka().get().get();
        listen("kafka", open, open::dropped, open::close);
      }
      storage = settings.storage().builder().open();
      closers.push(storage::close);
      baseUrl =
          settings
              .web()
              .baseUrl()
              .or(() -> ownUrl)
              .or(() -> storage.keptSettings().find(SERVER_URL).map(WebUrl::parse))
              .orElse(DEFAULT_URL);
      GafaelfawrBuilder builder =
          settings
              .gate()
              .storage(storage)
              .baseUrl(baseUrl)
              .deliverNotices(embedded || ownUrl.isPresent());
      IdentitySettings identity = settings.identity();
      identity.provider().ifPresent(provider -> builder.provider(provider.apply(baseUrl)));
      if (settings.usesPasskeys()) {
        builder.passkeys(WebAuthnVerifier.create());
      }
      settings.mail().ifPresent(mail -> builder.mail(mail.sender()));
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
        var admins = new FirstAdmins(gate, storage, settings);
        if (embedded && storage.keptSettings().find(SERVER_URL).isPresent()) {
          admins.leaveToServer();
        } else {
          admins.appoint(ownUrl.isPresent());
        }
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

  public Guard guard() {
    return guard.get();
  }

  private Guard buildGuard() {
    WebSettings web = settings.web();
    return Guard.builder(gate)
        .proxies(web.proxies())
        .scopeDescriptions(web.knownScopes())
        .errorFooter(web.errorFooter())
        .build();
  }

  public Optional<Alerts> alerts() {
    return alerts;
  }

  /** Returns how much each outgoing queue has lost. */
  public Map<String, LongSupplier> dropCounts() {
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
    return guard().signInLink(username, scopes);
  }

  @Override
  public synchronized void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
