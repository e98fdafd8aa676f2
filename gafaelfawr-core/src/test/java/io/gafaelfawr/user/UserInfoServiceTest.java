package io.gafaelfawr.user;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.MemoryAllocator;
import io.gafaelfawr.MemoryStores;
import io.gafaelfawr.TestClock;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.internal.DirectoryPolicy;
import io.gafaelfawr.user.internal.IdCache;
import io.gafaelfawr.user.internal.LoginMetadata;
import io.gafaelfawr.user.internal.Stamps;
import io.gafaelfawr.user.internal.UidKeys;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class UserInfoServiceTest {
  private static final Username ADA = Username.of("ada");
  private static final Subject BARE = Subject.of(ADA, UserMetadata.NONE);

  private final TestClock clock = new TestClock();
  private final MemoryAllocator allocator = new MemoryAllocator();
  private final MemoryDirectory directory =
      new MemoryDirectory()
          .user(ADA, 4001, 6003)
          .group("b", 6001, ADA)
          .group("Z", 6002, ADA)
          .group("primary", 6003)
          .group("no-gid", 0, ADA)
          .group("ada", 6007);

  /** Directory work that is queued until the test runs it, or null to run it at once. */
  private List<Runnable> queued;

  private UserInfoService service(boolean withDirectory, boolean withAllocator) {
    var ambient =
        new Ambient(
            clock,
            new Random(1),
            Runnable::run,
            work -> {
              if (queued == null) {
                work.run();
              } else {
                queued.add(work);
              }
            });
    var mapping = GroupMapping.builder().grant("read", "no-gid").grant("write", "ada").build();
    return new UserInfoService(
        ambient,
        Optional.<UserDirectory>of(directory).filter(unused -> withDirectory),
        Optional.of(new IdCache(allocator, noKeys())).filter(unused -> withAllocator),
        IdRules.builder()
            .allocator(withAllocator)
            .addUserGroup(withDirectory)
            .groupMapping(mapping)
            .build(),
        DirectoryPolicy.DEFAULT,
        new MemoryStores().stamps(),
        Optional.empty());
  }

  @Test
  void groupsAreListedOnceEachInCodePointOrderAndOneWithNoGidOnlyGrantsScopes() {
    UserInfoService users = service(true, false);
    assertThat(users.userInfo(BARE).groups())
        .containsExactly(
            Group.of("Z", 6002),
            Group.of("ada", 6007),
            Group.of("b", 6001),
            Group.of("primary", 6003));
    assertThat(users.sessionScopes(BARE, Set.of()))
        .as("being named like a group earns nothing")
        .contains(Scopes.of("read", "user:token"));
    assertThat(users.allUsers()).containsEntry(ADA, users.userInfo(BARE));
  }

  @Test
  void whatTheTokenStatesWins() {
    UserMetadata stated =
        UserMetadata.NONE.withName("Stated").withGroups(List.of(Group.of("own", 5)));
    assertThat(service(true, false).userInfo(Subject.of(ADA, stated)))
        .isEqualTo(stated.withEmail("ldap@example.org").withUid(4001).withGid(6003));
    assertThat(
            service(true, false)
                .userInfo(Subject.of(ADA, UserMetadata.NONE.withGid(6001)))
                .groupNames())
        .doesNotContain(GroupName.of("primary"));
  }

  @Test
  void anAllocatorGivesEveryGroupAGidInOneCallButNotToExplainOrDecide() {
    UserInfoService users = service(true, true);
    assertThat(users.explain(BARE).uid())
        .isEqualTo(new Explanation.Field<Uid>(Optional.empty(), Explanation.Origin.ALLOCATOR));
    List<GroupName> names = Futures.await(users.membership(BARE)).groups();
    assertThat(allocator.allocations).isZero();
    UserMetadata info = users.userInfo(BARE);
    assertThat(info.groups())
        .containsExactly(
            Group.of("Z", 2_000_000),
            Group.of("ada", 3_000_000),
            Group.of("b", 2_000_001),
            Group.of("no-gid", 2_000_002),
            Group.of("primary", 2_000_003));
    assertThat(info.groupNames()).isEqualTo(names);
    assertThat(users.allGroups()).isEqualTo(info.groups());
    assertThat(allocator.allocations).isEqualTo(2);
  }

  @Test
  void aListingShowsTheIdsThatWereGivenAndGivesNone() {
    Username bea = Username.of("bea");
    directory.user(bea, 4002, 6001).group("bea", 6008).group("hers", 6009, bea);
    UserInfoService users = service(true, true);
    UserMetadata ada = users.userInfo(BARE);
    int before = allocator.allocations;
    UserInfoService restarted = service(true, true);
    assertThat(restarted.allUsers()).containsEntry(ADA, ada);
    assertThat(restarted.allUsers().get(bea).uid()).isEmpty();
    assertThat(restarted.allGroups()).isEqualTo(ada.groups());
    assertThat(allocator.allocations).isEqualTo(before);
  }

  @Test
  void claimsCountOnlyWhereNothingElseSuppliesThem() {
    UserMetadata claimed =
        UserMetadata.NONE.withName("Claimed").withUid(9).withGroups(List.of(Group.of("b", 1)));
    assertThat(
            new LoginMetadata(false, Optional.empty(), GroupMapping.builder().build())
                .trusted(claimed))
        .isEqualTo(claimed);
    assertThat(
            new LoginMetadata(true, Optional.empty(), GroupMapping.builder().build())
                .trusted(claimed))
        .isEqualTo(UserMetadata.NONE);
    var allocating =
        new LoginMetadata(
            false, Optional.of(new IdCache(allocator, noKeys())), GroupMapping.builder().build());
    assertThat(allocating.sessionMetadata(allocating.trusted(claimed), Set.of(GroupName.of("c"))))
        .isEqualTo(
            UserMetadata.NONE
                .withName("Claimed")
                .withGroups(List.of(Group.of("b", 2_000_000), Group.of("c", 2_000_001))));
  }

  @Test
  void anExhaustedRangeIsAClearError() {
    assertThat(IdRange.BOT.assign(199_998, List.of("bot-last")))
        .containsEntry("bot-last", 199_998L);
    assertThatThrownBy(() -> IdRange.BOT.assign(199_999, List.of("bot-more")))
        .hasMessageContaining("bot-uid range")
        .hasMessageContaining("exhausted");
  }

  @Test
  void oneLookUpIsInFlightAndAnActiveUserNeverWaits() {
    queued = new ArrayList<>();
    UserInfoService users = service(true, false);
    BooleanSupplier waits = () -> !users.membership(BARE).toCompletableFuture().isDone();
    assertThat(List.of(waits.getAsBoolean(), waits.getAsBoolean())).containsOnly(true);
    assertThat(queued).hasSize(1);
    for (int minutes = 0; minutes < 20; minutes += 2) {
      queued.forEach(Runnable::run);
      queued.clear();
      clock.advance(Duration.ofMinutes(2));
      assertThat(waits.getAsBoolean()).isFalse();
    }
    assertThat(directory.lookUps).hasValue(5);
  }

  @Test
  void anOutageIsBridgedForFiveMinutesAndThenNamesItsSourceAndUser() {
    UserInfoService users = service(true, false);
    users.userInfo(BARE);
    directory.answering = completedFuture(false);
    assertThatThrownBy(() -> users.check(ADA))
        .as("the health check is not cached")
        .isInstanceOf(UnavailableException.class);
    clock.advance(Duration.ofSeconds(299));
    assertThat(users.userInfo(BARE).uid()).contains(new Uid(4001));
    clock.advance(Duration.ofSeconds(1));
    assertThatThrownBy(() -> users.userInfo(BARE))
        .isInstanceOfSatisfying(
            UnavailableException.class,
            e ->
                assertThat(List.of(e.source(), e.username()))
                    .containsExactly(UnavailableException.Source.LDAP, Optional.of("ada")));
  }

  @Test
  void invalidationShowsANewGroupAtOnce() {
    UserInfoService users = service(true, false);
    users.userInfo(BARE);
    directory.group("new", 6100, ADA);
    assertThat(users.userInfo(BARE).groups()).doesNotContain(Group.of("new", 6100));
    users.invalidate(ADA);
    assertThat(users.userInfo(BARE).groups()).contains(Group.of("new", 6100));
  }

  @Test
  void aSharedGidMakesNobodyAMember() {
    Username bea = Username.of("bea");
    directory.user(bea, 4002, 6001).group("rival", 6003).group("twin", 6001, bea);
    UserInfoService users = service(true, false);
    Map<Username, UserMetadata> listed = users.allUsers();
    assertThat(users.userInfo(BARE).groupNames())
        .as("of several, none")
        .map(GroupName::value)
        .containsExactly("Z", "ada", "b");
    assertThat(users.find(bea).orElseThrow().groupNames())
        .as("a membership has it")
        .map(GroupName::value)
        .containsExactly("bea", "twin");
    listed.forEach((user, metadata) -> assertThat(users.find(user)).contains(metadata));
    assertThat(users.userInfo(Subject.of(ADA, UserMetadata.NONE.withGid(6001))).groupNames())
        .as("stated on a token")
        .map(GroupName::value)
        .containsExactly("Z", "ada", "b");
  }

  private static UidKeys noKeys() {
    return new UidKeys(
        Optional.empty(),
        new Stamps(
            new Ambient(new TestClock(), new Random(1), Runnable::run, Runnable::run),
            new MemoryStores().stamps()));
  }
}
