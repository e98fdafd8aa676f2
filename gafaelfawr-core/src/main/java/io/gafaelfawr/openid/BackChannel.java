package io.gafaelfawr.openid;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.notice.internal.Carrier;
import io.gafaelfawr.notice.internal.Outbox;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/**
 * Tells clients that a session has ended. Each notice is written when its client gets a grant, and
 * waits in a queue of the session's own. So it does not depend on the grant, or on anything else
 * that may be gone by the time that it is due.
 */
record BackChannel(OpenIdParts parts, ClientService clients) implements Carrier {
  private static final String QUEUE = "logout";
  private static final Duration PATIENCE = Duration.ofDays(1);

  /** Begins to watch for the ends of sessions, and to deliver. */
  void start() {
    parts
        .couriers()
        .outbox()
        .ifPresent(
            outbox -> {
              parts
                  .tokens()
                  .writer()
                  .observe(
                      change -> {
                        if (change.action() == TokenChange.Action.REVOKE
                            && change.token().type() == TokenType.SESSION) {
                          release(outbox, change.token().key());
                        }
                      });
              parts
                  .history()
                  .actions()
                  .observers()
                  .add(
                      event -> {
                        if (event.action() == AdminEvent.Action.FREEZE_ACCOUNT) {
                          sessionsOf(event.username().orElseThrow())
                              .forEach(session -> release(outbox, session));
                        }
                      });
              parts.settings().logoutSender.ifPresent(unused -> parts.couriers().employ(this));
            });
  }

  /** Notes that a client is to hear of this session's end, should it have an address by then. */
  void enlist(OpenIdClient client, TokenData session, String subject) {
    Instant now = parts.ambient().now();
    String sid = Claims.sessionId(session.key(), client.id());
    var fields = new HashMap<>(parts.stamps().record(List.of(Stamps.ofClient(client.id()))));
    fields.putAll(Map.of("sub", subject, "sid", sid));
    parts
        .couriers()
        .outbox()
        .filter(unused -> !client.isPlain())
        .ifPresent(
            outbox ->
                outbox
                    .store()
                    .put(
                        new Notice(
                            sid,
                            queueOf(session.key()),
                            client.id(),
                            now,
                            session.expires().orElse(now.plus(PATIENCE)),
                            0,
                            fields)));
  }

  /** Returns the sessions under all of a person's names, and the impersonations that they began. */
  private List<TokenKey> sessionsOf(Username user) {
    TokenCatalog catalog = parts.tokens().catalog();
    Set<TokenKey> own =
        Stream.concat(Stream.of(user), parts.accounts().owners().namesLike(user).stream())
            .flatMap(name -> sessions(catalog.list(name)))
            .collect(toSet());
    return own.isEmpty()
        ? List.of()
        : Stream.concat(
                own.stream(),
                sessions(catalog.locked(user.value(), transaction -> transaction.children(own))))
            .toList();
  }

  private static Stream<TokenKey> sessions(List<TokenInfo> tokens) {
    return tokens.stream()
        .map(TokenInfo::summary)
        .filter(token -> token.type() == TokenType.SESSION)
        .map(TokenSummary::key);
  }

  private void release(Outbox outbox, TokenKey session) {
    for (Notice waiting : outbox.store().next(queueOf(session), Set.of(), Integer.MAX_VALUE)) {
      outbox.store().remove(waiting.id());
      if (waiting.expires().isAfter(parts.ambient().now())
          && addressOf(waiting.lane()).isPresent()) {
        outbox.add(QUEUE, waiting.lane(), PATIENCE, waiting.fields());
      }
    }
  }

  private Optional<WebUrl> addressOf(String client) {
    return clients.find(client).flatMap(found -> found.options().backChannelUri());
  }

  private static String queueOf(TokenKey session) {
    return "session:" + session;
  }

  @Override
  public String queue() {
    return QUEUE;
  }

  @Override
  public Duration lease() {
    return Duration.ofSeconds(10);
  }

  /** The address is the client's present one, and a later client with its ID hears nothing. */
  @Override
  public List<CompletionStage<?>> carry(List<Notice> notices) {
    String client = notices.get(0).lane();
    Optional<WebUrl> uri = addressOf(client);
    return notices.stream()
        .<CompletionStage<?>>map(
            notice ->
                uri.isPresent()
                        && parts
                            .stamps()
                            .hold(Maps.filterKeys(notice.fields(), Stamps.ofClient(client)::equals))
                    ? parts.settings().logoutSender.orElseThrow().send(uri.get(), token(notice))
                    : completedFuture(notice))
        .toList();
  }

  private Secret token(Notice notice) {
    long now = parts.ambient().now().getEpochSecond();
    var claims =
        new TreeMap<String, Object>(
            Maps.filterKeys(notice.fields(), Set.of("sub", "sid")::contains));
    claims.putAll(
        Map.of(
            "iss", parts.settings().issuer.toString(),
            "aud", notice.lane(),
            "iat", now,
            "exp", now + 120,
            "jti", parts.ambient().newSecret().reveal(),
            "events", Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of())));
    return Secret.of(parts.settings().signer.signLogout(claims));
  }
}
