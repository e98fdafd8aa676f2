package io.gafaelfawr.login;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.GateFixture;
import io.gafaelfawr.MemoryAllocator;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GitHubTeam;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Names that only look like another's, and logins in several tabs. */
class WrongPersonTest extends GateFixture {
  private static final GitHubTeam REAL = new GitHubTeam("My-Org", "data-science");
  private static final GitHubTeam FOUNDED = new GitHubTeam("my-org-data", "science");
  private static final Account FROZEN = new Account(true, Optional.empty(), Optional.empty());

  private boolean gitHub = true;
  private Identity next;

  @BeforeEach
  void describeProvider() {
    builder.provider(
        new LoginProvider() {
          @Override
          public WebUrl authorizationUrl(LoginAttempt attempt) {
            return BASE;
          }

          @Override
          public Identity identify(Secret code, LoginAttempt attempt) {
            return next;
          }

          @Override
          public boolean isGitHub() {
            return gitHub;
          }
        });
  }

  private static Identity member(
      String name, long id, Map<GitHubTeam, Gid> teams, String... methods) {
    List<Group> groups =
        Stream.concat(
                teams.entrySet().stream()
                    .map(team -> new Group(team.getKey().groupName(), team.getValue())),
                Stream.of(Group.of("lab-science", 9), Group.of(name, id)))
            .toList();
    return new Identity(
        Optional.of(name),
        UserMetadata.NONE.withUid(id).withGroups(groups),
        Set.of(),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        Set.of("/lab/imaging"),
        Set.of(methods),
        Set.of(),
        teams,
        Optional.empty());
  }

  private BrowserSession finish(BrowserSession browser, LoginAttempt tab, Identity identity) {
    next = identity;
    return gate()
        .login()
        .finish(browser, Secret.of("code"), Optional.of(tab.state()), Optional.empty())
        .session();
  }

  private BrowserSession logIn(BrowserSession browser, Identity identity) {
    BrowserSession begun = gate().login().begin(browser, BASE).session();
    return finish(begun, begun.attempt().orElseThrow(), identity);
  }

  private Token logIn(Identity identity) {
    return held(logIn(BrowserSession.EMPTY, identity));
  }

  private static Token held(BrowserSession browser) {
    return browser.credentials().orElseThrow().token();
  }

  @Test
  void aTeamThatSpellsAMappedTeamsNameIsNoGroup() {
    builder.groupMapping(
        GroupMapping.builder().grant("read", "lab-science").grantTeam("write", REAL).build());
    Token stranger = logIn(member("eve", 1, Map.of(FOUNDED, new Gid(70))));
    Token both =
        logIn(
            member(
                "ada",
                2,
                ImmutableMap.of(
                    FOUNDED, new Gid(70), new GitHubTeam("my-org", "data-science"), new Gid(71))));

    assertThat(List.of(works(stranger, "write"), works(both, "write")))
        .containsExactly(false, true);
    assertThat(data(stranger).metadata().groupNames()).doesNotContain(REAL.groupName());
    assertThat(data(both).metadata().groups()).contains(new Group(REAL.groupName(), new Gid(71)));
  }

  @Test
  void twoMappedTeamsOfOneNameEachGetTheirOwnScopes() {
    builder.groupMapping(
        GroupMapping.builder().grantTeam("read", FOUNDED).grantTeam("write", REAL).build());

    assertThat(data(logIn(member("eve", 1, Map.of(FOUNDED, new Gid(70))))).scopes())
        .isEqualTo(Scopes.of("read", "user:token"));
    assertThat(data(logIn(member("ada", 2, Map.of(REAL, new Gid(71))))).scopes())
        .isEqualTo(Scopes.of("write", "user:token"));
  }

  @Test
  void aLoginThatSpellsATeamWithAQuotaIsNotInIt() {
    builder.quotas(new QuotaRules(Quota.NONE, Map.of(), Set.of(GroupName.of("lab-staff"))));

    assertThat(gate().users().userInfo(data(logIn(member("lab-staff", 1, Map.of())))).groupNames())
        .containsExactly(GroupName.of("lab-science"));
  }

  @Test
  void anExpiryFollowsAPersonToANewName() {
    logIn(member("ada", 1, Map.of()));
    gate()
        .accounts()
        .set(
            PROGRAM,
            ADA,
            new Account(false, Optional.of(clock.instant().plusSeconds(60)), Optional.empty()));
    Token renamed = logIn(member("ada-king", 1, Map.of()));
    assertThat(works(renamed)).isTrue();

    clock.advance(Duration.ofMinutes(1));
    assertThat(verdict(renamed, AccessRule.allOf())).isEqualTo("account_expired");
  }

  @Test
  void aFreezeBindsSomeoneWhoIsKnownOnlyByASession() {
    logIn(member("ada", 1, Map.of()));
    stores.bindings.clear();
    gate().accounts().set(PROGRAM, ADA, FROZEN);

    assertThat(logIn(BrowserSession.EMPTY, member("ada-king", 1, Map.of())).credentials())
        .isEmpty();
  }

  @Test
  void maintenanceSpreadsAFreezeThatReachedOnlyOneName() {
    logIn(member("ada", 1, Map.of()));
    Token renamed = logIn(member("ada-king", 1, Map.of()));
    stores.accounts().put(ADA, FROZEN);
    gate().maintain();

    assertThat(verdict(renamed, AccessRule.allOf())).isEqualTo("account_frozen");
  }

  @Test
  void maintenanceBindsAFrozenUserWhoIsKnownOnlyByASession() {
    logIn(member("ada", 1, Map.of()));
    stores.bindings.clear();
    stores.accounts().put(ADA, FROZEN);
    gate().maintain();

    assertThat(logIn(BrowserSession.EMPTY, member("ada-king", 1, Map.of())).credentials())
        .isEmpty();
  }

  @Test
  void aNameKeepsTheUidThatItsTokensUseAndGetsItsOwnBackWhenItIsFreed() {
    gitHub = false;
    builder.allocator(new MemoryAllocator());
    Token unbound = logIn(member("ada", 1, Map.of()));
    Uid ofAda = uid(unbound);
    Uid ofBea = uid(logIn(member("bea", 2, Map.of())));
    gate().accounts().revokeAllTokens(PROGRAM, Username.of("bea"));
    Uid ofEve = uid(logIn(pinned("eve", "one")));

    assertThat(
            List.of(
                uid(logIn(pinned("ada", "one"))), uid(unbound), uid(logIn(pinned("bea", "one")))))
        .containsExactly(ofAda, ofAda, ofAda);
    gate().accounts().deleteUser(PROGRAM, Username.of("bea"));
    assertThat(uid(logIn(pinned("bea", "two")))).isEqualTo(ofBea).isNotEqualTo(ofEve);
  }

  private static Identity pinned(String name, String subject) {
    return new Identity(
        Optional.of(name),
        member(name, 1, Map.of()).metadata(),
        Set.of(),
        Optional.empty(),
        Optional.empty(),
        Optional.of(new Binding("issuer", subject)));
  }

  private Uid uid(Token token) {
    return gate().users().userInfo(data(token)).uid().orElseThrow();
  }

  @Test
  void ofTwoTabsTheStrongerLoginCountsInEitherOrderAndLogoutEndsBoth() {
    gitHub = false;
    builder.strongLogin(new StrongLogin(Scopes.of("read"), Set.of("mfa")));
    for (List<String> order : List.of(List.of("pwd", "mfa"), List.of("mfa", "pwd"))) {
      BrowserSession tabs =
          gate()
              .login()
              .begin(gate().login().begin(BrowserSession.EMPTY, BASE).session(), BASE)
              .session();
      BrowserSession first =
          finish(tabs, tabs.attempts().get(0), member("ada", 1, Map.of(), order.get(0)));
      BrowserSession second =
          finish(first, tabs.attempts().get(1), member("ada", 1, Map.of(), order.get(1)));
      assertThat(works(held(second), "read")).isTrue();
      assertThat(second.csrf()).isEqualTo(first.csrf());

      gate().login().logout(second, Optional.empty(), Optional.empty());
      assertThat(stores.records).isEmpty();
    }
  }

  @Test
  void logoutEndsEverySessionHoweverOftenTheBrowserLoggedIn() {
    BrowserSession browser = BrowserSession.EMPTY;
    for (int i = 0; i < 9; i++) {
      browser = logIn(browser, member("user" + i % 2, 1 + i % 2, Map.of()));
    }
    assertThat(browser.replaced()).hasSize(4);

    gate().login().logout(browser, Optional.empty(), Optional.empty());
    assertThat(stores.records).isEmpty();
  }

  @Test
  void anImpersonationHasTheScopesOfForeignGroupsAndOnlyItsAdministratorEndsIt() {
    builder.groupMapping(
        GroupMapping.builder().grant("read", "lab-science").grant("write", "/lab/imaging").build());
    gate().admins().addInitial(List.of(Username.of("root")));
    Token own = logIn(member("ada", 1, Map.of()));
    Token acting =
        gate()
            .impersonation()
            .begin(
                data(logIn(member("root", 2, Map.of()))), Optional.empty(), ADA, Optional.empty());

    assertThat(data(acting).scopes()).isEqualTo(data(own).scopes()).contains(Scope.of("write"));
    TokenData child = data(child(acting, Delegation.notebook()));
    assertRefused(
        RefusedException.Reason.PERMISSION_DENIED,
        () -> gate().impersonation().end(child, Optional.empty(), Optional.empty()));
  }
}
