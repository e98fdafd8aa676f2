package io.gafaelfawr.openid;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.internal.ClientTokens;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Manages OpenID Connect clients. A caller needs {@code admin:oidc} or {@code admin:token}. */
public final class ClientService {
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /** A client and its new secret, which cannot be had again. A public client's is empty. */
  public record WithSecret(OpenIdClient client, Secret secret) {}

  private final ClientRegistry registry;
  private final String suffix;
  private final ClientStore store;
  private final TokenService tokens;
  private final AdminActions actions;
  private final Ambient ambient;
  private final ClientTokens issued;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public ClientService(
      Ambient ambient,
      OpenIdSettings settings,
      ClientStore store,
      TokenService tokens,
      AdminActions actions,
      ClientTokens issued) {
    this.issued = issued;
    this.registry = new ClientRegistry(ambient, settings, store);
    this.suffix = settings.clientSuffix;
    this.store = store;
    this.tokens = tokens;
    this.actions = actions;
    this.ambient = ambient;
  }

  /** Returns the ID, or throws if a client that is made at run time cannot have it. */
  public static String checkId(String id) {
    checkArgument(
        ID.matcher(id).matches(),
        "a client's ID has 1 to 64 letters, digits, '.', '_' and '-', and begins with a letter or digit");
    return id;
  }

  /** Returns the description, or throws if it is text that a database cannot keep. */
  public static String checkDescription(String text) {
    checkArgument(
        text.codePoints().noneMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE),
        "a description has no NUL and no half of a surrogate pair");
    return text;
  }

  /** Returns the caller, or throws {@link RefusedException} if they may not manage clients. */
  public static Caller checkCaller(Caller caller) {
    if (!caller.has(Scope.ADMIN_OIDC) && !caller.has(Scope.ADMIN_TOKEN)) {
      throw RefusedException.denied("This needs the scope admin:oidc or admin:token");
    }
    return caller;
  }

  /**
   * Where the store {@linkplain ClientStore#replacesConfigured replaces} the settings' clients,
   * copies them into it if it has none yet. Otherwise warns as {@link #reviewConfigured} does.
   */
  public void importConfigured() {
    registry.importConfigured();
  }

  /**
   * Where the store replaces the settings' clients, warns that they are ignored, and stores their
   * required scopes with the clients of the same IDs, so that those outlast the settings. Anywhere,
   * takes from grants the scopes that the settings no longer let their clients carry.
   */
  public void reviewConfigured() {
    registry.reviewConfigured();
    issued.review(id -> find(id).map(client -> client.options().scopes()));
  }

  /** Returns whether a client comes from the settings, and so cannot be changed here. */
  public boolean isConfigured(OpenIdClient client) {
    return registry.isConfigured(client.id());
  }

  /** Returns whether the store is that of the Python Gafaelfawr's release 16 at present. */
  public boolean isReleaseSixteen() {
    return store.replacesConfigured();
  }

  public List<OpenIdClient> list(Caller caller) {
    checkCaller(caller);
    return registry.list();
  }

  public OpenIdClient get(Caller caller, String id) {
    checkCaller(caller);
    return find(id).orElseThrow(ClientService::noSuchClient);
  }

  /** Registers a client, under a random ID if none is given. */
  public WithSecret create(
      Caller caller,
      Optional<String> id,
      WebUrl returnUri,
      Scopes requiredScopes,
      Optional<String> description) {
    return create(caller, id, returnUri, requiredScopes, description, Optional.empty());
  }

  /** Registers a client with notes, under a random ID if none is given. */
  public WithSecret create(
      Caller caller,
      Optional<String> id,
      WebUrl returnUri,
      Scopes requiredScopes,
      Optional<String> description,
      Optional<String> notes) {
    return register(
        caller,
        id,
        blank ->
            blank
                .withReturnUri(returnUri)
                .withRequiredScopes(requiredScopes)
                .withDescription(description)
                .withNotes(notes));
  }

  /**
   * Registers the client that a function makes of a blank one by its {@code with} methods, under a
   * random ID if none is given.
   */
  public WithSecret register(
      Caller caller, Optional<String> id, UnaryOperator<OpenIdClient> describe) {
    checkCaller(caller);
    OpenIdClient blank = OpenIdClient.named(id.map(ClientService::checkId).orElseGet(this::newId));
    OpenIdClient described = ClientEdits.apply(caller, blank, describe.apply(blank), tokens);
    boolean isPublic = described.options().isPublic();
    Secret secret = isPublic ? Secret.of("") : ambient.newSecret();
    OpenIdClient client =
        (isPublic ? described : described.withDigest(registry.digest(secret)))
            .createdBy(caller.actor(), ambient.now());
    record(
        caller,
        Action.ADD_CLIENT,
        client.id(),
        existing -> {
          if (existing.isPresent() || isConfigured(client)) {
            throw new RefusedException(
                RefusedException.Reason.DUPLICATE_CLIENT, "There is already a client with that ID");
          }
          return Optional.of(registry.restricted(client));
        });
    return new WithSecret(registry.restricted(client), secret);
  }

  /**
   * Changes a client by its {@code with} methods. Its grants lose the scopes that it loses. They
   * end if it becomes public or confidential, and in the second case it needs {@link #resetSecret}.
   */
  public OpenIdClient edit(Caller caller, String id, UnaryOperator<OpenIdClient> edit) {
    var before = new AtomicReference<>(ClientOptions.NONE);
    change(
        caller,
        Action.EDIT_CLIENT,
        id,
        old -> {
          before.set(old.options());
          OpenIdClient edited = ClientEdits.apply(caller, old, edit.apply(old), tokens);
          if (!edited.requiredScopes().containsAll(registry.configuredScopes(id))) {
            throw RefusedException.denied(
                "The configuration requires scopes for this client; remove it there first");
          }
          return Optional.of(edited);
        });
    OpenIdClient now = get(caller, id);
    ClientOptions old = requireNonNull(before.get());
    if (now.options().isPublic() != old.isPublic()) {
      issued.revokeAll(id, caller.actor());
    } else if (!now.options().scopes().containsAll(old.scopes())) {
      issued.narrow(id, now.options().scopes(), caller.actor());
    }
    return now;
  }

  /** Replaces a client's secret. The old one stops working at once. */
  public WithSecret resetSecret(Caller caller, String id) {
    checkCaller(caller);
    Secret secret = ambient.newSecret();
    Secret digest = registry.digest(secret);
    change(
        caller,
        Action.RESET_CLIENT_SECRET,
        id,
        old -> {
          ClientEdits.requireAuthority(caller, old);
          if (old.options().isPublic()) {
            throw RefusedException.denied("A public client has no secret");
          }
          return Optional.of(old.withDigest(digest));
        });
    return new WithSecret(get(caller, id), secret);
  }

  /** Deletes a client, with its codes and its access tokens. */
  public void delete(Caller caller, String id) {
    change(
        caller,
        Action.DELETE_CLIENT,
        id,
        old -> {
          issued.endCodes(id);
          return Optional.empty();
        });
    issued.revokeAll(id, caller.actor());
  }

  Optional<OpenIdClient> find(String id) {
    return registry.find(id);
  }

  boolean hasOrigin(String origin) {
    return registry.list().stream().anyMatch(client -> client.hasOrigin(origin));
  }

  OpenIdClient authenticate(ClientCredentials presented) {
    return registry
        .authenticate(presented)
        .orElseThrow(
            () ->
                OAuthException.wrongClient(
                    find(presented.id()).filter(client -> !client.hasReturnUri()).isPresent()));
  }

  private String newId() {
    byte[] random = new byte[16];
    ambient.random().nextBytes(random);
    return HexFormat.of().formatHex(random) + suffix;
  }

  private void change(
      Caller caller,
      Action action,
      String id,
      Function<OpenIdClient, Optional<OpenIdClient>> change) {
    if (isConfigured(get(caller, id))) {
      throw RefusedException.denied("This client comes from the configuration; change it there");
    }
    record(
        caller,
        action,
        id,
        existing ->
            change
                .apply(existing.map(registry::restricted).orElseThrow(ClientService::noSuchClient))
                .map(changed -> changed.modifiedBy(caller.actor(), ambient.now())));
  }

  private void record(
      Caller caller, Action action, String id, UnaryOperator<Optional<OpenIdClient>> change) {
    actions.perform(
        caller, action, Optional.empty(), Optional.of(id), () -> store.change(id, change));
  }

  private static RefusedException noSuchClient() {
    return RefusedException.notFound("There is no such client");
  }
}
