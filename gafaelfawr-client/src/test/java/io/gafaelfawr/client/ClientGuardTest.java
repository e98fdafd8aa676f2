package io.gafaelfawr.client;

import static io.gafaelfawr.client.RealGateway.ADA;
import static io.gafaelfawr.client.RealGateway.BOB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.http.GafaelfawrFilter;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.javalin.Javalin;
import jakarta.servlet.DispatcherType;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.servlet.FilterHolder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ClientGuardTest {
  private static final AccessRule TAP = AccessRule.allOf("read:tap");

  private final RealGateway site = new RealGateway();
  private final ClientGuard guard = ClientGuard.of(site.client);

  @AfterEach
  void stop() {
    site.close();
  }

  @Test
  void everyRequestGetsTheVerdictOfAGuardWithTheStores() {
    String deadCookie = site.cookie(BOB, "read:tap");
    Token dead = site.token(BOB, "read:tap");
    site.gate.tokens().revokeAll(Caller.internal(), BOB);
    Token ada = site.token(ADA, "read:tap");
    var delegating =
        AccessRule.builder().delegate(Delegation.internal("portal", Scopes.of("read:tap"))).build();
    Token internal =
        ((Decision.Allowed) site.gate.access().check(ada, delegating)).delegated().orElseThrow();
    Username cy = Username.of("bot-cy");
    Token frozen = site.gate.tokens().createService(cy, Scopes.of("read:tap"));
    site.freeze(cy);
    String live = site.cookie(BOB, "read:tap");
    List<String> cookies =
        List.of(
            "a=b",
            live + "; a=b",
            site.cookie(ADA),
            deadCookie,
            live + "; " + deadCookie,
            "gafaelfawr=junk",
            "gafaelfawr=é \u0001",
            "gafaelfawr=" + ada.reveal());
    List<String> authorizations =
        List.of(
            "",
            bearer(ada),
            bearer(dead),
            bearer(frozen),
            bearer(internal),
            bearer(site.token(BOB, Duration.ofMinutes(10))),
            Client.basic("x", ada.reveal()),
            Client.basic(dead.reveal(), ada.reveal()),
            Client.basic("some", "body"),
            "Bearer foreign",
            "Digest x");
    List<AccessRule> rules =
        Stream.of(
                "scope=read:tap",
                "scope=read:tap&scope=read:image",
                "scope=read:tap&scope=admin:token&satisfy=any",
                "username=ada",
                "only_service=portal",
                "user_domain=true",
                "minimum_lifetime=900",
                "allow_cookies=false&auth_type=basic",
                "auth_type=any",
                "use_authorization=true&header=groups")
            .map(Guard::parseRule)
            .toList();
    var passes = new ArrayList<Boolean>();
    for (String cookie : cookies) {
      for (String authorization : authorizations) {
        for (AccessRule rule : rules) {
          passes.add(
              compare(
                  rule,
                  sent(
                      "GET",
                      "Cookie",
                      cookie,
                      "Authorization",
                      authorization,
                      "X-Auth-Request-User",
                      "root")));
        }
      }
      compare(TAP, sent("GET", "Cookie", cookie, "Sec-Fetch-Mode", "navigate"));
      compare(TAP, sent("POST", "Cookie", cookie, "Sec-Fetch-Mode", "navigate"));
    }
    assertThat(passes).contains(true, false);
    for (AccessRule rule : List.of(TAP, Guard.parseRule("allow_options=true"))) {
      compare(rule, sent("OPTIONS", "Authorization", bearer(ada)));
      compare(rule, sent("OPTIONS", "X-HTTP-Method-Override", "GET"));
      for (String origin : List.of(site.url, "https://other.example")) {
        compare(rule, sent("OPTIONS", "Origin", origin, "Access-Control-Request-Method", "GET"));
      }
    }
  }

  @Test
  void aScopeThatTheGatewayWithholdsDoesNotCount() {
    WebRequest request = sent("GET", "Authorization", bearer(site.token(ADA, "read:image")));
    AccessRule rule = AccessRule.allOf("read:image");
    assertThat(compare(rule, request)).isTrue();
    site.directory.members.remove(ADA);
    site.gate.users().invalidate(ADA);
    site.clock.advance(5);
    assertThat(compare(rule, request)).isFalse();
  }

  @Test
  void aRuleThatNeedsTheStoresFailsAtStartAndNeverPasses() {
    WebRequest request = sent("GET", "Authorization", bearer(site.token(ADA)));
    Map.of(
            "service=tap",
            "rate limit",
            "notebook=true",
            "delegated",
            "delegate_to=tap",
            "delegated",
            "header=uid",
            "UID")
        .forEach(
            (query, cause) -> {
              AccessRule rule = Guard.parseRule(query);
              Routes routes = Routes.builder().require("/a", rule).otherwise(TAP).build();
              assertThatThrownBy(() -> GafaelfawrFilter.of(guard, routes))
                  .isInstanceOf(IllegalArgumentException.class)
                  .hasMessageContaining(cause);
              assertThat(reply(guard, rule, request).status()).isEqualTo(500);
            });
  }

  @Test
  void browsersAreSentToThePublicUrlAndItsHostsAreTheSites() {
    ClientGuard inside =
        ClientGuard.builder(site.client)
            .baseUrl("https://site.example")
            .allowSubdomains(true)
            .build();
    assertThat(reply(inside, TAP, sent("GET", "Sec-Fetch-Mode", "navigate")).headers())
        .contains(
            new Header(
                "Location", "https://site.example/login?rd=http%3A%2F%2Fada.site.example%2Fdata"));
    assertThat(
            decide(
                inside,
                TAP,
                sent(
                    "OPTIONS",
                    "Origin",
                    "https://a.site.example",
                    "Access-Control-Request-Method",
                    "GET")))
        .isInstanceOf(Verdict.Pass.class);
    AccessRule own = Guard.parseRule("user_domain=true");
    assertThat(decide(inside, own, sent("GET", "Authorization", bearer(site.token(ADA)))))
        .isInstanceOf(Verdict.Pass.class);
    assertThat(reply(inside, own, sent("GET", "Authorization", bearer(site.token(BOB)))).status())
        .isEqualTo(403);
  }

  @Test
  void theFilterEnforcesATableAndFailsClosed() {
    Routes routes =
        Routes.builder()
            .open("/health")
            .require("/admin/**", AccessRule.allOf("admin:token"))
            .otherwise(TAP)
            .build();
    var filter = new FilterHolder(GafaelfawrFilter.of(guard, routes));
    Javalin app =
        Javalin.create(
                config -> {
                  config.jetty.modifyServletContextHandler(
                      context ->
                          context.addFilter(filter, "/*", EnumSet.of(DispatcherType.REQUEST)));
                  config.routes.get(
                      "/*",
                      ctx ->
                          ctx.result(
                              ctx.req().getRemoteUser() + " " + ctx.header("Authorization")));
                })
            .start("127.0.0.1", 0);
    try {
      var anyone = new Client("http://127.0.0.1:" + app.port());
      assertThat(anyone.get("/health").text()).isEqualTo("null null");
      assertThat(anyone.get("/data").status()).isEqualTo(401);
      Client ada = anyone.bearer(site.token(ADA, "read:tap").reveal());
      assertThat(ada.get("/data").text()).isEqualTo("ada null");
      assertThat(ada.get("/admin/x").status()).isEqualTo(403);
      site.close();
      site.clock.advance(5);
      assertThat(ada.get("/data").status()).isEqualTo(503);
    } finally {
      app.stop();
    }
  }

  /** Returns whether the request passes, having checked that both guards say the same. */
  private boolean compare(AccessRule rule, WebRequest request) {
    Verdict local = decide(site.guard, rule, request);
    Verdict remote = decide(guard, rule, request);
    assertThat(remote).isEqualTo(local);
    if (local instanceof Verdict.Pass pass) {
      assertThat(((Verdict.Pass) remote).principal().map(ClientGuardTest::facts))
          .isEqualTo(pass.principal().map(ClientGuardTest::facts));
    }
    return local instanceof Verdict.Pass;
  }

  private static List<Object> facts(GafaelfawrPrincipal user) {
    return List.of(
        user.token().key(),
        user.token().grant(),
        user.isFromCookie(),
        user.email(),
        user.metadata(),
        user.groups());
  }

  private static Verdict decide(RequestGuard guard, AccessRule rule, WebRequest request) {
    return guard.decide(request, rule).toCompletableFuture().join();
  }

  private static WebReply reply(RequestGuard guard, AccessRule rule, WebRequest request) {
    return ((Verdict.Refuse) decide(guard, rule, request)).reply();
  }

  private static String bearer(Token token) {
    return "Bearer " + token.reveal();
  }

  private static WebRequest sent(String method, String... pairs) {
    record Request(
        @Override String method,
        @Override String origin,
        @Override String path,
        @Override Optional<String> query,
        @Override List<Header> headers,
        @Override Optional<InetAddress> peer)
        implements WebRequest {}
    var headers = new ArrayList<Header>();
    for (int i = 0; i < pairs.length; i += 2) {
      headers.add(new Header(pairs[i], pairs[i + 1]));
    }
    return new Request(
        method, "http://ada.site.example", "/data", Optional.empty(), headers, Optional.empty());
  }
}
