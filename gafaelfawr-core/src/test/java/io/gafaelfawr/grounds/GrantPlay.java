package io.gafaelfawr.grounds;

import static io.gafaelfawr.grounds.Model.ADMIN;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.FormatMethod;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.grounds.GrantModel.App;
import io.gafaelfawr.grounds.GrantModel.Grant;
import io.gafaelfawr.grounds.Model.Held;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.ClientCredentials;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.GrantType;
import io.gafaelfawr.openid.OAuthException;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.openid.OpenIdService.Outcome;
import io.gafaelfawr.openid.OpenIdService.ToConsent;
import io.gafaelfawr.openid.OpenIdService.ToForm;
import io.gafaelfawr.openid.OpenIdService.Tokens;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scopes;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The moves of applications: consent, devices, refreshing and logout. */
final class GrantPlay {
  private static final String URI = "https://app.example/back";
  private static final String VERIFIER = "v".repeat(43);

  final GrantModel model = new GrantModel();
  private final Play play;
  private final Map<App, ClientCredentials> credentials = new HashMap<>();

  GrantPlay(Play play) {
    this.play = play;
    GrantModel.APPS.forEach(this::register);
  }

  private void register(App app) {
    ClientOptions options =
        ClientOptions.builder()
            .redirectUris(List.of(URI))
            .isPublic(app.isPublic())
            .grantTypes(app.types())
            .scopes(Scopes.parse(app.scopes()))
            .backChannelUri(Optional.of(WebUrl.parse(URI)).filter(unused -> app.listens()))
            .build();
    Secret secret =
        play.openId()
            .clients()
            .register(
                Caller.internal(),
                Optional.of(app.id()),
                blank ->
                    blank.withOptions(options).withRequiredScopes(Scopes.parse(app.required())))
            .secret();
    credentials.put(app, new ClientCredentials(app.id(), secret));
  }

  void step() {
    App app = play.pick(GrantModel.APPS).orElseThrow();
    Optional<Held> session =
        play.pick(
            play.model.tokens.stream()
                .filter(held -> held.session && held.can().isPresent())
                .toList());
    switch (play.random.nextInt(12)) {
      case 0, 1, 2, 3 -> session.ifPresent(held -> authorize(app, held));
      case 4, 5 ->
          session
              .filter(unused -> app.types().contains(GrantType.DEVICE_CODE))
              .ifPresent(held -> approveDevice(app, held));
      case 6, 7, 8, 9 ->
          play.pick(model.grants.stream().filter(grant -> grant.app.refreshes()).toList())
              .ifPresent(this::refresh);
      case 10 ->
          session
              .filter(held -> held.browser != null)
              .ifPresent(held -> play.pick(model.grants).ifPresent(grant -> logOut(grant, held)));
      default -> play.passAnHour();
    }
  }

  /** With no sender, the notices stay in the outbox, where they can be read at once. */
  void compareNotices() {
    OutboxStore outbox = play.stores.outbox().orElseThrow();
    List<Notice> sent = outbox.next("logout", Set.of(), Integer.MAX_VALUE);
    assertThat(sent.stream().map(notice -> noticeFor(notice.lane(), notice.fields())))
        .as("the back-channel notices")
        .containsExactlyInAnyOrderElementsOf(model.takeDue());
    for (Notice notice : sent) {
      outbox.remove(notice.id());
      play.outcomes.add("notice");
    }
  }

  private static String noticeFor(String client, Map<String, ?> claims) {
    return "%s: %s in %s".formatted(client, claims.get("sub"), claims.get("sid"));
  }

  private Set<String> someScopes() {
    var named = new TreeSet<>(Set.of("openid"));
    Stream.of("read", "write", "image", ADMIN)
        .filter(unused -> play.random.nextInt(3) > 0)
        .forEach(named::add);
    if (play.random.nextInt(4) == 0) {
      named.add("offline_access");
    }
    return named;
  }

  private void authorize(App app, Held session) {
    Set<String> named = someScopes();
    tell("%s asks %s for %s", app.id(), number(session), named);
    Outcome outcome =
        play.openId()
            .authorize(
                Map.of(
                    "client_id",
                    app.id(),
                    "redirect_uri",
                    URI,
                    "response_type",
                    "code",
                    "response_mode",
                    "form_post",
                    "scope",
                    String.join(" ", named),
                    "code_challenge",
                    Secret.of(VERIFIER).digest(),
                    "code_challenge_method",
                    "S256"),
                Optional.of(play.data(session)));
    boolean mustAsk = model.mustAsk(app, session, named);
    play.expect(
        "question",
        outcome instanceof ToConsent,
        app.admits(session) && mustAsk && session.impersonator == null);
    boolean allowed = app.admits(session) && !mustAsk;
    if (outcome instanceof ToConsent question) {
      allowed = play.random.nextInt(6) > 0;
      outcome =
          play.openId()
              .consent(
                  answer(question, app.gets(named, session), allowed),
                  Optional.of(play.data(session)));
      if (allowed) {
        model.allowed(session.user, app).addAll(GrantModel.weighed(app, session, named));
      }
    }
    String code = ((ToForm) outcome).fields().get("code");
    play.expect(mustAsk ? "consent" : "earlier consent", code != null, allowed);
    if (allowed) {
      redeemNowOrLater(
          app,
          session,
          named,
          true,
          Map.of(
              "grant_type", "authorization_code",
              "code", code,
              "redirect_uri", URI,
              "code_verifier", VERIFIER));
    }
  }

  private void approveDevice(App app, Held session) {
    Set<String> named = someScopes();
    tell("a device of %s asks %s for %s", app.id(), number(session), named);
    OpenIdService.DeviceCodes codes =
        play.openId()
            .beginDevice(
                credentials.get(app), Map.of("scope", String.join(" ", named)), Optional.empty());
    Optional<ToConsent> question =
        attempt(() -> play.openId().reviewDevice(codes.userCode(), play.data(session)));
    play.expect(
        "device's question",
        question.isPresent(),
        app.admits(session) && session.impersonator == null);
    boolean allowed = question.isPresent() && play.random.nextInt(6) > 0;
    question
        .map(asked -> answer(asked, app.gets(named, session), allowed))
        .ifPresent(
            form -> assertThat(play.openId().answerDevice(form, play.data(session))).isEmpty());
    redeemNowOrLater(
        app,
        session,
        named,
        allowed,
        Map.of(
            "grant_type", GrantType.DEVICE_CODE.toString(),
            "device_code", codes.deviceCode().reveal()));
  }

  private Map<String, String> answer(ToConsent question, Set<String> scopes, boolean allow) {
    assertThat(question.scopes()).as("the scopes on the page").isEqualTo(Scopes.parse(scopes));
    tell("allowed: %s", allow);
    var form = new HashMap<>(question.fields());
    form.put("decision", allow ? "allow" : "deny");
    return form;
  }

  /** A scope that the person gains after answering is not one that they allowed. */
  private void redeemNowOrLater(
      App app, Held session, Set<String> named, boolean allowed, Map<String, String> form) {
    Set<String> shown =
        named.stream()
            .filter(scope -> scope.equals("offline_access") || session.can(scope))
            .collect(toSet());
    boolean device = form.containsKey("device_code");
    Runnable redeem =
        () -> {
          tell(
              "%s redeems what %s gave, as grant %s",
              app.id(), number(session), model.grants.size());
          Optional<Tokens> tokens = redeem(app, form);
          play.expect(
              device ? "device" : "grant", tokens.isPresent(), allowed && app.admits(session));
          if (tokens.isPresent()) {
            var grant = new Grant(app, session, shown, device);
            model.grants.add(grant);
            play.model.grants.add(grant.person);
            keep(grant, tokens.get());
            if (app.listens()) {
              model.owe(noticeFor(app.id(), play.signed.get(grant.idToken)), session);
            }
          }
        };
    if (play.random.nextInt(3) == 0) {
      play.pending.add(redeem);
    } else {
      redeem.run();
    }
  }

  private void refresh(Grant grant) {
    String present = Iterables.getLast(grant.refreshTokens);
    String sent =
        play.random.nextInt(4) == 0 ? play.pick(grant.refreshTokens).orElseThrow() : present;
    App sender =
        play.random.nextInt(10) == 0 ? play.pick(GrantModel.APPS).orElseThrow() : grant.app;
    boolean replay = sender.equals(grant.app) && sender.isPublic() && !sent.equals(present);
    tell("%s refreshes grant %s, replaying: %s", sender.id(), model.grants.indexOf(grant), replay);
    Optional<Tokens> tokens =
        redeem(sender, Map.of("grant_type", "refresh_token", "refresh_token", sent));
    play.expect(
        replay ? "replay" : "refresh",
        tokens.isPresent(),
        !replay && sender.equals(grant.app) && grant.isRenewable());
    tokens.ifPresent(given -> keep(grant, given));
    if (replay) {
      play.model.end(grant.person, child -> true);
    }
  }

  private void keep(Grant grant, Tokens tokens) {
    play.add(grant.access(), tokens.accessToken()).hourly = grant.app.refreshes();
    grant.idToken = tokens.idToken().reveal();
    assertThat(tokens.refreshToken().isPresent()).isEqualTo(grant.app.refreshes());
    if (grant.app.refreshes()) {
      String next = tokens.refreshToken().orElseThrow().reveal();
      assertThat(tokens.lifetime()).isLessThanOrEqualTo(Duration.ofHours(1));
      if (grant.app.isPublic()) {
        assertThat(grant.refreshTokens).doesNotContain(next);
      }
      grant.refreshTokens.add(next);
    }
  }

  private void logOut(Grant hinted, Held session) {
    tell("grant %s asks %s to log out", model.grants.indexOf(hinted), number(session));
    boolean atOnce =
        play.openId()
            .reviewLogout(Map.of("id_token_hint", hinted.idToken), Optional.of(play.data(session)))
            .question()
            .isEmpty();
    play.expect("hint", atOnce, hinted.person.user.name.equals(session.user.name));
    if (atOnce) {
      play.logOut(session);
    }
  }

  private Optional<Tokens> redeem(App app, Map<String, String> form) {
    return attempt(() -> play.openId().redeem(credentials.get(app), form, Optional.empty()));
  }

  private static <T> Optional<T> attempt(Supplier<T> request) {
    try {
      return Optional.of(request.get());
    } catch (OAuthException e) {
      return Optional.empty();
    }
  }

  private int number(Held token) {
    return play.model.tokens.indexOf(token);
  }

  @FormatMethod
  private void tell(String format, Object... values) {
    play.story.add(String.format(format, values));
  }
}
