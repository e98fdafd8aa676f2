package io.gafaelfawr.people;

import static io.gafaelfawr.error.RefusedException.Reason.NAME_TAKEN;
import static io.gafaelfawr.error.RefusedException.Reason.PERMISSION_DENIED;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GateFixture;
import io.gafaelfawr.MemoryAllocator;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Groups, owners, requests and invitations. The model-based test has joining, leaving and renaming.
 */
class ManagedGroupsTest extends GateFixture {
  private static final Username LENA = Username.of("lena");
  private static final GroupName SURVEY = GroupName.of("survey");
  private static final Visitor VISITOR = new Visitor(Optional.empty(), Optional.of("Fox\n1"));

  private Identity next;
  private boolean gitHub;

  private void useProvider() {
    builder
        .accessRequests(true)
        .provider(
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

  private LoginOutcome logIn(String name, String subject, String... groups) {
    next =
        new Identity(
            Optional.of(name),
            UserMetadata.NONE
                .withUid(7)
                .withGroups(
                    Stream.of(groups)
                        .map(group -> Group.of(group, group.equals(name) ? 7 : 9))
                        .toList()),
            Set.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.of(new Binding("issuer", subject)));
    BrowserSession begun = gate().login().begin(BrowserSession.EMPTY, BASE).session();
    return gate()
        .login()
        .finishFor(begun, Secret.of("code"), begun.attempt().map(LoginAttempt::state), VISITOR);
  }

  private static Token held(LoginOutcome outcome) {
    return outcome.session().credentials().orElseThrow().token();
  }

  private ManagedGroup create(String name, GroupEdit edit) {
    return gate().groups().create(PROGRAM, edit.withName(GroupName.of(name)), false).group();
  }

  private static GroupEdit granting(String... scopes) {
    return GroupEdit.NONE.withScopes(Scopes.of(scopes));
  }

  private void join(Caller caller, String group, Username user) {
    gate().groups().putMember(caller, GroupName.of(group), user, Optional.empty());
  }

  private Caller counted(Token token) {
    return Caller.of(
        gate().access().authenticate(Credentials.of(token), Optional.empty()).token().orElseThrow(),
        Optional.empty());
  }

  @Test
  void onlyWhatATokenOwesToAGroupGoesWithIt() {
    useProvider();
    create("survey", granting("read", "write"));
    join(PROGRAM, "survey", ADA);
    Token session = held(logIn("ada", "1", "lab-science"));
    Token given = token("write");

    gate().groups().edit(PROGRAM, SURVEY, granting("write"));
    assertThat(works(session, "read", "write")).isTrue();
    gate().groups().delete(PROGRAM, SURVEY);
    assertThat(List.of(works(session, "write"), works(session, "read"), works(given, "write")))
        .containsExactly(false, true, true);
  }

  @Test
  void aLocalGroupsScopeEndsWhenTheSettingsDropItsMember() {
    useProvider();
    builder.grant(Scope.of("write"), SURVEY);
    Token session;
    try (Gafaelfawr earlier =
        Gafaelfawr.builder()
            .storage(stores)
            .clock(clock)
            .scopes(Scopes.of("write"))
            .grant(Scope.of("write"), SURVEY)
            .localGroup(SURVEY, List.of(ADA))
            .allocator(new MemoryAllocator())
            .build()) {
      session =
          held(
              earlier
                  .login()
                  .followLink(
                      BrowserSession.EMPTY,
                      earlier.login().createLink(ADA, Scopes.of()),
                      BASE,
                      Optional.empty()));
      assertThat(earlier.access().check(session, AccessRule.allOf("write")))
          .isInstanceOf(Decision.Allowed.class);
    }

    assertThat(verdict(session, AccessRule.allOf("write"))).isEqualTo("missing_scope");
  }

  @Test
  void anImpersonationEndsWhenItsAdministratorLeavesTheGroupThatMadeThemOne() {
    useProvider();
    create("board", granting("admin:token"));
    Token admin = held(logIn("lena", "2", "lab-science"));
    join(PROGRAM, "board", LENA);
    logIn("ada", "1", "lab-science");
    Token child =
        child(
            gate()
                .impersonation()
                .begin(
                    counted(admin).token().orElseThrow(), Optional.empty(), ADA, Optional.empty()),
            Delegation.notebook());
    assertThat(works(child, "read")).isTrue();

    gate().groups().removeMember(PROGRAM, GroupName.of("board"), LENA);
    assertThat(works(child)).isFalse();
  }

  @Test
  void anOwnerChangesMembersButNeverOfAGroupThatLeadsToAnAdminScope() {
    useProvider();
    builder.grant(Scope.ADMIN_USERINFO, GroupName.of("mapped"));
    GroupEdit hers = GroupEdit.NONE.withOwnerUsers(List.of(LENA));
    create("survey", hers);
    create("mapped", hers);
    create("leads", hers);
    create("deputies", hers);
    create("board", granting("admin:token").withOwnerGroups(List.of(GroupName.of("leads"))));
    gate()
        .groups()
        .edit(
            PROGRAM,
            GroupName.of("leads"),
            GroupEdit.NONE.withOwnerGroups(List.of(GroupName.of("deputies"))));
    Caller lena = counted(held(logIn("lena", "2", "lab-science")));

    join(lena, "survey", ADA);
    assertThat(gate().groups().get(lena, SURVEY).members().page(Optional.empty(), 9).entries())
        .containsExactly(new Member(ADA, Optional.empty()));
    List.of("mapped", "leads", "deputies", "board", "absent")
        .forEach(group -> assertRefused(PERMISSION_DENIED, () -> join(lena, group, LENA)));
    assertRefused(PERMISSION_DENIED, () -> gate().groups().edit(lena, SURVEY, granting("write")));
    assertThat(gate().groups().list(lena)).hasSize(4);
  }

  @Test
  void ownershipFollowsAGroupsNewNameAndNeverGoesToALookAlike() {
    useProvider();
    create("leads", GroupEdit.NONE);
    create(
        "survey",
        GroupEdit.NONE.withOwnerGroups(List.of(GroupName.of("leads"), GroupName.of("lab-staff"))));
    join(PROGRAM, "leads", LENA);
    Caller lena = counted(held(logIn("lena", "2", "lab-science")));
    Caller lookAlike = counted(held(logIn("eve", "3", "lab-science", "leads", "chiefs")));
    assertThat(gate().groups().list(lookAlike)).isEmpty();

    gate()
        .groups()
        .edit(PROGRAM, GroupName.of("leads"), GroupEdit.NONE.withName(GroupName.of("chiefs")));
    assertThat(
            List.of(lena, lookAlike, counted(held(logIn("sam", "4", "lab-science", "lab-staff")))))
        .map(caller -> gate().groups().list(caller).size())
        .containsExactly(1, 0, 1);
  }

  @Test
  void aNamesGidStaysWithItsFiles() {
    builder.allocator(new MemoryAllocator());
    Optional<Gid> gid = create("survey", GroupEdit.NONE).gid();
    GroupEdit again = GroupEdit.NONE.withName(SURVEY);
    assertThat(
            gate()
                .groups()
                .edit(PROGRAM, SURVEY, GroupEdit.NONE.withName(GroupName.of("census")))
                .group()
                .gid())
        .isPresent()
        .isEqualTo(gid);
    assertRefused(NAME_TAKEN, () -> gate().groups().create(PROGRAM, again, false));
    assertThat(gate().groups().create(PROGRAM, again, true).group().gid())
        .isPresent()
        .isNotEqualTo(gid);

    join(PROGRAM, "census", ADA);
    gate().groups().delete(PROGRAM, GroupName.of("census"));
    GroupService.View revived =
        gate().groups().create(PROGRAM, GroupEdit.NONE.withName(GroupName.of("census")), true);
    assertThat(revived.group().gid()).isEqualTo(gid);
    assertThat(gate().users().userInfo(Subject.of(ADA, UserMetadata.NONE)).groups()).isEmpty();
  }

  @Test
  void admissionIsForTheVeryAccountThatAsked() {
    useProvider();
    create("survey", granting("read"));
    assertThat(((LoginOutcome.Failed) logIn("ada", "1")).message()).contains("has been kept");
    assertThat(((LoginOutcome.Failed) logIn("ada", "other")).message())
        .doesNotContain("has been kept");
    gate().accessRequests().admit(PROGRAM, ADA, SURVEY);

    assertThat(logIn("ada", "other")).isInstanceOf(LoginOutcome.Failed.class);
    assertThat(works(held(logIn("ada", "1")), "read")).isTrue();
    assertThat(stores.registry.logins)
        .map(event -> Text.lower(event.outcome()))
        .containsExactly("no_group", "no_group", "name_taken", "success");
    assertThat(stores.registry.logins.get(3).visitor().userAgent()).contains("Fox 1");
  }

  @Test
  void anOwnerAdmitsNobodyToAnAdministratorsName() {
    useProvider();
    gate().admins().addInitial(List.of(ADA));
    create("survey", granting("read").withOwnerUsers(List.of(LENA)));
    logIn("ada", "1");
    logIn("bea", "3");
    Caller lena = counted(held(logIn("lena", "2", "lab-science")));

    assertRefused(PERMISSION_DENIED, () -> gate().accessRequests().admit(lena, ADA, SURVEY));
    gate().accessRequests().admit(lena, Username.of("bea"), SURVEY);
    Token bea = held(logIn("bea", "3"));
    assertThat(Stream.of(counted(bea), PROGRAM))
        .map(
            caller ->
                gate().people().loginsOf(caller, Username.of("bea"), HistoryFilter.ALL).count())
        .as("the refusal may have been a stranger's")
        .containsExactly(1L, 2L);
  }

  @Test
  void aGitHubLoginEarnsNothingByAGroupsName() {
    gitHub = true;
    useProvider();
    builder.grant(Scope.of("write"), SURVEY);
    Username namesake = Username.of("survey");
    create("survey", GroupEdit.NONE.withOwnerGroups(List.of(GroupName.of("leads"))));
    join(PROGRAM, "survey", namesake);
    Token session = held(logIn("survey", "1", "survey"));
    gate().groups().removeMember(PROGRAM, SURVEY, namesake);

    assertThat(works(session, "write")).isFalse();
    assertThat(gate().groups().list(counted(held(logIn("leads", "2", "leads", "lab-science")))))
        .isEmpty();
  }

  @Test
  void anInvitationEndsWithARevokedSessionThatHadGainedItsRight() {
    builder.allocator(new MemoryAllocator());
    Token session =
        held(
            gate()
                .login()
                .followLink(
                    BrowserSession.EMPTY,
                    gate().login().createLink(LENA, Scopes.of()),
                    BASE,
                    Optional.empty()));
    create("board", granting("admin:token"));
    join(PROGRAM, "board", LENA);
    Secret code = gate().signInLinks().invite(counted(session), ADA, Scopes.of());
    gate().tokens().revoke(PROGRAM, LENA, session.key());

    assertThat(gate().login().acceptInvitation(BrowserSession.EMPTY, code, BASE, VISITOR))
        .isInstanceOf(LoginOutcome.Failed.class);
  }

  @Test
  void aNameWithAUidOfItsOwnIsTakenUntilItIsDeleted() {
    builder.allocator(new MemoryAllocator());
    gate().users().userInfo(Subject.of(LENA, UserMetadata.NONE));
    gate().people().put(PROGRAM, ADA, Contact.NONE);
    assertRefused(NAME_TAKEN, () -> gate().people().rename(PROGRAM, ADA, LENA));

    gate().accounts().deleteUser(PROGRAM, LENA);
    assertThat(gate().people().rename(PROGRAM, ADA, LENA).username()).isEqualTo(LENA);
  }

  @Test
  void aRequestLapsesAfterThirtyDays() {
    useProvider();
    create("survey", granting("read"));
    logIn("ada", "1");
    clock.advance(Duration.ofDays(31));

    assertRefused(
        RefusedException.Reason.NOT_FOUND,
        () -> gate().accessRequests().admit(PROGRAM, ADA, SURVEY));
  }

  @Test
  void anInvitationLastsAWeekAndNoFetchSpendsIt() {
    builder.allocator(new MemoryAllocator());
    gate()
        .people()
        .put(PROGRAM, ADA, new Contact(Optional.of("Ada"), Optional.of("ada@example.org")));
    Secret code = gate().signInLinks().invite(PROGRAM, ADA, Scopes.of());
    Secret late = gate().signInLinks().invite(PROGRAM, ADA, Scopes.of());
    clock.advance(Duration.ofDays(7).minusSeconds(1));
    assertThat(gate().login().followLink(BrowserSession.EMPTY, code, BASE, Optional.empty()))
        .isInstanceOf(LoginOutcome.Failed.class);

    Token session =
        held(gate().login().acceptInvitation(BrowserSession.EMPTY, code, BASE, VISITOR));
    assertThat(gate().users().userInfo(data(session)).email()).contains("ada@example.org");
    clock.advance(Duration.ofSeconds(1));
    assertThat(List.of(code, late))
        .map(used -> gate().login().acceptInvitation(BrowserSession.EMPTY, used, BASE, VISITOR))
        .allMatch(LoginOutcome.Failed.class::isInstance);
  }

  @Test
  void aLoginOrMaintenanceRestoresTheCopyThatDecisionsRead() {
    useProvider();
    create("survey", granting("write"));
    join(PROGRAM, "survey", ADA);
    stores.registry.entries.clear();
    stores.registry.listed = Optional.empty();
    Token session = held(logIn("ada", "1"));
    assertThat(works(session, "write")).isTrue();

    Map<Username, RosterStore.Entry> old = Map.copyOf(stores.registry.entries);
    gate().groups().removeMember(PROGRAM, SURVEY, ADA);
    stores.registry.entries.putAll(old);
    gate().maintain();
    assertThat(works(session, "write")).isFalse();
  }

  @Test
  void someoneFromAnEarlierReleaseBecomesAPersonWhenFirstSeen() {
    useProvider();
    builder.allocator(new MemoryAllocator());
    Token session = held(logIn("ada", "1", "lab-science"));
    Optional<Uid> uid = gate().users().userInfo(data(session)).uid();
    stores.registry.people.clear();

    assertThat(gate().people().get(caller(session), ADA).id())
        .isEqualTo(gate().people().rename(PROGRAM, ADA, LENA).id());
    assertThat(gate().users().userInfo(data(held(logIn("lena", "1", "lab-science")))).uid())
        .isEqualTo(uid);
    assertRefused(
        RefusedException.Reason.NOT_FOUND,
        () -> gate().people().get(PROGRAM, Username.of("nobody")));
  }
}
