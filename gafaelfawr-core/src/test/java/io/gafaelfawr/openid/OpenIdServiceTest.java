package io.gafaelfawr.openid;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Splitter;
import io.gafaelfawr.GateFixture;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenIdServiceTest extends GateFixture {
  private static final String CALLBACK = "https://charts.example/cb";
  private static final ClientCredentials CHARTS =
      new ClientCredentials("charts", Secret.of("secret"));

  private Map<String, Object> signed;
  private OpenIdService provider;
  private Token session;

  @BeforeEach
  void enable() {
    builder.openId(
        OpenIdSettings.builder()
            .client(OpenIdClient.of("charts", CHARTS.secret(), WebUrl.parse(CALLBACK)))
            .dataRights(GroupName.of("lab"), List.of("dr2", "dr1"))
            .build(
                BASE,
                new IdTokenSigner() {
                  @Override
                  public String sign(Map<String, Object> claims) {
                    signed = claims;
                    return "jwt";
                  }

                  @Override
                  public List<Map<String, Object>> publicKeys() {
                    return List.of();
                  }
                }));
    provider = gate().openId().orElseThrow();
    session =
        token(
            NewToken.user(ADA, "session", Scopes.of("read"))
                .withMetadata(
                    UserMetadata.NONE
                        .withEmail("a@example.org")
                        .withGroups(List.of(Group.of("lab", 5)))));
  }

  private static Map<String, String> parse(String query) {
    return Splitter.on('&')
        .omitEmptyStrings()
        .splitToStream(query)
        .map(pair -> pair.split("=", 2))
        .collect(toMap(pair -> pair[0], pair -> pair[1], (first, last) -> last));
  }

  private OpenIdService.Outcome ask(String more) {
    return provider.authorize(
        parse(
            "client_id=charts&response_type=code&scope=openid&redirect_uri="
                + CALLBACK
                + "&"
                + more),
        Optional.ofNullable(data(session)));
  }

  private Map<String, String> reply(String more) {
    return parse(((OpenIdService.ToClient) ask(more)).url().toString().replaceFirst(".*?\\?", ""));
  }

  private Token redeem(String code, String more) {
    return provider
        .redeem(
            CHARTS,
            parse(
                "grant_type=authorization_code&redirect_uri="
                    + CALLBACK
                    + "&code="
                    + code
                    + "&"
                    + more),
            Optional.empty())
        .accessToken();
  }

  private static void assertError(String error, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(OAuthException.class, e -> assertThat(e.error()).isEqualTo(error));
  }

  @Test
  void scopesReleaseTheirClaimsAndTheClientIsRecorded() {
    Instant loggedIn = clock.instant();
    clock.advance(Duration.ofMinutes(1));
    Token token = redeem(reply("scope=openid groups rubin other&nonce=n").get("code"), "");
    assertThat(signed)
        .containsAllEntriesOf(
            Map.of(
                "iss",
                "https://site.example/",
                "aud",
                "charts",
                "nonce",
                "n",
                "groups",
                List.of("lab"),
                "data_rights",
                "dr1 dr2",
                "scope",
                "groups openid rubin",
                "auth_time",
                loggedIn.getEpochSecond()))
        .doesNotContainKey("email");
    assertThat(stores.rows.get(token.key()).summary().client()).contains("charts");
    assertThat(provider.userInfo(data(token)).orElseThrow()).containsKeys("groups", "email");
    assertThat(provider.userInfo(data(redeem(reply("").get("code"), ""))).orElseThrow())
        .doesNotContainKey("groups");
    assertThat(provider.userInfo(data(session))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "response_type=token,unsupported_response_type",
    "scope=email,invalid_request",
    "request=x,request_not_supported",
    "request_uri=x,request_uri_not_supported",
    "response_mode=fragment,invalid_request",
    "code_challenge=x,invalid_request",
    "prompt=none login,invalid_request",
    "max_age=-1,invalid_request",
    "prompt=none&max_age=0,login_required"
  })
  void aBadRequestGoesBackWithItsErrorAndState(String more, String error) {
    assertThat(reply("state=s&" + more))
        .containsEntry("error", error)
        .containsEntry("state", "s")
        .doesNotContainKey("code");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://charts.example/cb",
        "https://charts.example/cb/x",
        "https://charts.example/cb?a#b",
        "https://charts.example:1/cb",
        "https://charts.example.evil.example/cb"
      })
  void aBrowserIsNeverSentToAnotherUri(String uri) {
    assertRefused(Reason.RETURN_URI_MISMATCH, () -> ask("redirect_uri=" + uri));
  }

  @ParameterizedTest
  @ValueSource(strings = {"prompt=login", "max_age=59", "max_age=0"})
  void aDemandForARecentLoginIsMetOnlyByANewSession(String demand) {
    clock.advance(Duration.ofMinutes(1));
    assertThat(reply("max_age=60&prompt=none")).containsKey("code");
    var login = (OpenIdService.ToLogin) ask(demand);
    assertThat(login.afresh()).isTrue();
    assertThat(provider.authorize(login.parameters(), Optional.of(data(session))))
        .isInstanceOf(OpenIdService.ToLogin.class);
    clock.advance(Duration.ofSeconds(5));
    assertThat(provider.authorize(login.parameters(), Optional.of(data(token()))))
        .isInstanceOf(OpenIdService.ToClient.class);
  }

  @Test
  void pkceMustMatchInBothDirections() {
    String code =
        reply("code_challenge_method=S256&code_challenge=" + Secret.of("verifier").digest())
            .get("code");
    assertError("invalid_grant", () -> redeem(code, ""));
    assertError("invalid_grant", () -> redeem(code, "code_verifier=wrong"));
    assertError("invalid_grant", () -> redeem(reply("").get("code"), "code_verifier=verifier"));
    assertThat(works(redeem(code, "code_verifier=verifier"))).isTrue();
  }

  @Test
  void aReplayRevokesTheTokenEvenOnItsWay() {
    String code = reply("").get("code");
    Token first = redeem(code, "");
    assertError("invalid_grant", () -> redeem(code.substring(0, 26) + "x".repeat(22), ""));
    assertThat(works(first)).as("a guess is no replay").isTrue();
    assertError("invalid_grant", () -> redeem(code, ""));
    String raced = reply("").get("code");
    stores.beforeCreate = () -> assertError("invalid_grant", () -> redeem(raced, ""));
    assertThat(List.of(works(first), works(redeem(raced, "")))).containsOnly(false);
    assertThat(stores.rows).containsOnlyKeys(session.key());
  }

  @Test
  void aCodeEndsAfterAnHourOrWithItsSession() {
    String old = reply("").get("code");
    clock.advance(Duration.ofHours(1));
    assertError("invalid_grant", () -> redeem(old, ""));
    String orphan = reply("").get("code");
    gate().tokens().revoke(PROGRAM, ADA, session.key());
    assertError("invalid_grant", () -> redeem(orphan, ""));
  }

  @Test
  void aManagedClientRequiresScopesAndRevokesOnlyItsOwnTokens() {
    ClientService clients = provider.clients();
    var wiki =
        new ClientCredentials(
            "wiki",
            clients
                .create(
                    PROGRAM,
                    Optional.of("wiki"),
                    WebUrl.parse(CALLBACK),
                    Scopes.of("write"),
                    Optional.empty())
                .secret());
    assertThat(reply("client_id=wiki")).containsEntry("error", "access_denied");
    Map<String, String> form = Map.of("token", redeem(reply("").get("code"), "").reveal());
    assertThat(provider.introspect(wiki, form, Optional.empty()))
        .containsEntry("active", true)
        .containsEntry("client_id", "charts");
    assertError("unauthorized_client", () -> provider.revoke(wiki, form, Optional.empty()));
    provider.revoke(CHARTS, form, Optional.empty());
    assertThat(provider.introspect(wiki, form, Optional.empty()))
        .isEqualTo(Map.of("active", false));
    clients.resetSecret(PROGRAM, "wiki");
    assertError("invalid_client", () -> provider.introspect(wiki, form, Optional.empty()));
    assertRefused(Reason.PERMISSION_DENIED, () -> clients.delete(PROGRAM, "charts"));
    assertRefused(Reason.PERMISSION_DENIED, () -> clients.list(caller(session)));
    assertRefused(
        Reason.DUPLICATE_CLIENT,
        () ->
            clients.create(
                PROGRAM,
                Optional.of("charts"),
                WebUrl.parse(CALLBACK),
                Scopes.of(),
                Optional.empty()));
  }

  /** Returns a session that begins now, of a person whom the provider last asked this long ago. */
  private TokenData sessionProved(long secondsAgo) {
    TokenData plain = data(token());
    var proved =
        new TokenData(
            plain.token(),
            ADA,
            TokenType.SESSION,
            plain.grant(),
            plain.created(),
            plain.metadata(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.of(clock.instant().minusSeconds(secondsAgo)));
    stores.records.put(plain.key(), proved);
    return proved;
  }

  @ParameterizedTest
  @CsvSource({
    "max_age=300,604800,604800,error=login_required",
    "prompt=login,604800,604800,error=login_required",
    "prompt=login&max_age=900,600,600,error=login_required",
    "prompt=login,10,10,error=login_required",
    "max_age=300,310,310,error=login_required",
    "max_age=300,604800,200,code=",
    "prompt=login,604800,0,code=",
    "prompt=login,604800,45,code=",
    "prompt=login,0,0,code=",
    "prompt=select_account,604800,604800,code="
  })
  void aProviderThatDidNotAskAgainEndsTheRequest(
      String demand, long before, long after, String answer) {
    session = sessionProved(before).token();
    var login = (OpenIdService.ToLogin) ask(demand);
    var back =
        (OpenIdService.ToClient)
            provider.authorize(login.parameters(), Optional.of(sessionProved(after)));
    assertThat(back.url().toString()).contains(answer);
  }

  @Test
  void authTimeIsTheProvidersAndADerivedTokenClaimsNone() {
    session = sessionProved(1000).token();
    redeem(reply("max_age=1000").get("code"), "");
    assertThat(signed).containsEntry("auth_time", clock.instant().getEpochSecond() - 1000);
    session = child(session, Delegation.notebook());
    assertThat(reply("max_age=300&prompt=none")).containsEntry("error", "login_required");
    redeem(reply("").get("code"), "");
    assertThat(signed).doesNotContainKey("auth_time");
  }

  @Test
  void anAddressIsCalledVerifiedOnlyIfSomeoneVouchesForThatVeryOne() {
    for (String vouched : List.of("other@example.org", "a@example.org")) {
      gate().people().put(PROGRAM, ADA, new Contact(Optional.empty(), Optional.of(vouched)));
      redeem(reply("scope=openid email").get("code"), "");
      assertThat(signed.get("email_verified"))
          .isEqualTo(vouched.equals("a@example.org") ? true : null);
    }
  }
}
