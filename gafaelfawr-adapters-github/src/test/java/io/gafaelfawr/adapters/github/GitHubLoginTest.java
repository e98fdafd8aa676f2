package io.gafaelfawr.adapters.github;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.FakeGitHub;
import io.gafaelfawr.testing.Stub;
import io.gafaelfawr.user.GitHubTeam;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserMetadata;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GitHubLoginTest {
  private static final LoginAttempt ATTEMPT =
      new LoginAttempt(
          Secret.of("a b"),
          Optional.empty(),
          WebUrl.parse("https://site.example"),
          Optional.empty());

  @AutoClose private final FakeGitHub github = new FakeGitHub();
  private final GitHubLogin login =
      GitHubLogin.builder("client-id", Secret.of("client-secret"))
          .url(WebUrl.parse(github.url))
          .build();

  @Test
  void sendsBrowsersToGitHubByDefault() {
    assertThat(GitHubLogin.builder("id", Secret.of("s")).build().authorizationUrl(ATTEMPT))
        .hasToString(
            "https://github.com/login/oauth/authorize?client_id=id&scope=read%3Aorg+read%3Auser+user%3Aemail&state=a+b");
  }

  @Test
  void readsEveryPageOfTeamsAndRevokesTheGrant() {
    github.teams.addAll(List.of("b", "c", "d", "e"));
    Identity identity = login.identify(Secret.of("Ada"), ATTEMPT);
    assertThat(identity.username()).contains("ada");
    assertThat(identity.metadata())
        .isEqualTo(
            UserMetadata.NONE
                .withName("Test Person")
                .withEmail("main@example.org")
                .withUid(3_000_000_000L)
                .withGid(3_000_000_000L)
                .withGroups(
                    List.of(
                        Group.of("ada", 3_000_000_000L),
                        Group.of("lab-science", 700),
                        Group.of("lab-b", 701),
                        Group.of("lab-c", 702),
                        Group.of("lab-d", 703),
                        Group.of("lab-e", 704))));
    login.revoke(identity.grant().orElseThrow());
    assertThat(github.revoked).containsExactly("Ada");
  }

  @Test
  void onlyTheTeamsOfTheChosenOrganizationsCount() {
    var builder =
        GitHubLogin.builder("client-id", Secret.of("client-secret")).url(WebUrl.parse(github.url));
    Identity inside =
        builder.organizations(List.of("LAB", "other")).build().identify(Secret.of("ada"), ATTEMPT);
    Identity outside =
        builder.organizations(List.of("la")).build().identify(Secret.of("ada"), ATTEMPT);

    assertThat(inside.teams().keySet())
        .map(GitHubTeam::groupName)
        .containsExactly(GroupName.of("lab-science"));
    assertThat(outside.teams()).isEmpty();
    assertThat(outside.metadata().groupNames()).containsExactly(GroupName.of("ada"));
  }

  @Test
  void anUnverifiedEmailCountsAsAbsent() {
    github.emailVerified = false;
    assertThat(login.identify(Secret.of("ada"), ATTEMPT).metadata().email()).isEmpty();
  }

  @Test
  void anErrorSentWithStatus200IsAFailure() {
    assertThatThrownBy(() -> login.identify(Secret.of("bad"), ATTEMPT))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("bad_verification_code");
  }

  @ParameterizedTest
  @CsvSource({"403,limiting the rate", "429,limiting the rate", "502,status 502"})
  void aPageThatFailsFailsTheLoginWithoutWaiting(int status, String message) {
    github.teams.addAll(List.of("b", "c"));
    github.laterPages = new Stub.Answer(status, Map.of(), Map.of("Retry-After", "3600"));
    assertThatThrownBy(() -> login.identify(Secret.of("ada"), ATTEMPT))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("gho_");
  }

  @ParameterizedTest
  @CsvSource({"over a secondary rate limit,limiting the rate", "no access,status 403"})
  void aRefusalWithoutHeadersIsKnownByItsMessage(String said, String message) {
    github.teams.addAll(List.of("b", "c"));
    github.laterPages = new Stub.Answer(403, Map.of("message", said), Map.of());
    assertThatThrownBy(() -> login.identify(Secret.of("ada"), ATTEMPT))
        .hasMessageContaining(message);
  }

  @Test
  void aTeamWhoseNameCannotBeAGroupIsForeign() {
    github.teams.add("ent:staff");
    Identity identity = login.identify(Secret.of("Mira_acme"), ATTEMPT);
    assertThat(identity.username()).contains("mira_acme");
    assertThat(identity.metadata().groupNames())
        .map(Object::toString)
        .containsExactly("lab-science", "mira_acme");
    assertThat(identity.foreignGroups()).containsExactly("lab-ent:staff");
  }

  private static GitHubLogin at(Stub server) {
    return GitHubLogin.builder("id", Secret.of("s")).url(WebUrl.parse(server.url)).build();
  }

  @ParameterizedTest
  @CsvSource({"403", "404"})
  void theProofMatchesTheChallengeAndEmailsMayBeForbidden(int status) {
    var attempt =
        new LoginAttempt(
            ATTEMPT.state(), Optional.of(Secret.of("seed")), ATTEMPT.returnUrl(), Optional.empty());
    Map<String, Object> pages =
        Map.of(
            "/login/oauth/access_token",
            Map.of("access_token", "t"),
            "/api/v3/user",
            Map.of("login", "ada", "id", 7),
            "/api/v3/user/teams",
            List.of());
    try (var server =
        new Stub(
            seen ->
                pages.containsKey(seen.uri().getPath())
                    ? Stub.Answer.ok(pages.get(seen.uri().getPath()))
                    : Stub.Answer.status(status))) {
      assertThat(at(server).identify(Secret.of("code"), attempt).metadata().email()).isEmpty();
      assertThat(at(server).authorizationUrl(attempt).toString())
          .endsWith(
              "&code_challenge="
                  + Secret.of(server.requests.get(0).form().get("code_verifier")).digest()
                  + "&code_challenge_method=S256");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "bad_verification_code,401,true,accepted,answers at",
    "incorrect_client_credentials,404,false,github.clientSecret,github.apiUrl"
  })
  void aProbeSaysWhichSettingToChange(
      String error, int apiStatus, boolean passed, String ofApp, String ofApi) {
    try (var server =
        new Stub(
            seen ->
                seen.method().equals("POST")
                    ? Stub.Answer.ok(Map.of("error", error))
                    : Stub.Answer.status(apiStatus))) {
      List<Probe> probes = at(server).probe();
      assertThat(probes).map(Probe::passed).containsExactly(passed, passed);
      assertThat(probes.get(0).remark()).contains(ofApp);
      assertThat(probes.get(1).remark()).contains(ofApi);
    }
  }

  @Test
  void aLoginThatSentNoChallengeSendsNoProof() {
    var attempt =
        new LoginAttempt(
            ATTEMPT.state(),
            Optional.of(Secret.of("seed")),
            ATTEMPT.returnUrl(),
            Optional.empty(),
            new LoginAttempt.Notes(Optional.empty(), Optional.empty(), false, false, true));
    try (var server = new Stub(seen -> Stub.Answer.status(500))) {
      assertThatThrownBy(() -> at(server).identify(Secret.of("code"), attempt))
          .isInstanceOf(UnavailableException.class);
      assertThat(server.requests.get(0).form())
          .containsKey("code")
          .doesNotContainKey("code_verifier");
    }
  }

  @Test
  void aProxyThatRefusesItsPasswordIsNamed() {
    try (var server = new Stub(seen -> Stub.Answer.status(407))) {
      assertThatThrownBy(() -> at(server).identify(Secret.of("code"), ATTEMPT))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining("HTTPS_PROXY");
    }
  }
}
