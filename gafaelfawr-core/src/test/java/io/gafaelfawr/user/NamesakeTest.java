package io.gafaelfawr.user;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.GateFixture;
import io.gafaelfawr.MemoryAllocator;
import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.quota.QuotaRules;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A username that spells a group. */
class NamesakeTest extends GateFixture {
  private static final Username STAFF = Username.of("staff");
  private final MemoryDirectory directory = new MemoryDirectory();

  @BeforeEach
  void describeDirectory() {
    directory.users.put(
        STAFF,
        new UserDirectory.User(
            STAFF,
            Optional.empty(),
            Optional.empty(),
            Optional.of(new Uid(4205)),
            Optional.empty()));
    builder
        .directory(directory)
        .privateGroups(true)
        .quotas(new QuotaRules(Quota.NONE, Map.of(), Set.of(STAFF.privateGroup())));
  }

  private UserMetadata found() {
    UserMetadata found = gate().users().find(STAFF).orElseThrow();
    assertThat(gate().users().allUsers()).containsEntry(STAFF, found);
    return found;
  }

  @Test
  void aNamedGroupOfOthersIsNotTheirs() {
    directory.group("staff", 6002, ADA);
    assertThat(found()).isEqualTo(UserMetadata.NONE.withUid(4205).withGid(4205));
  }

  @Test
  void norIsItUnderAnAllocator() {
    directory.group("staff", 6002, ADA);
    builder.allocator(new MemoryAllocator());
    assertThat(found()).isEqualTo(UserMetadata.NONE.withUid(3_000_000).withGid(3_000_000));
  }

  @Test
  void aNamedGroupThatListsNobodyIsTheirs() {
    directory.group("staff", 6002);
    assertThat(found().groups()).containsExactly(Group.of("staff", 6002));
  }

  @Test
  void aNamedGroupThatListsThemIsTheirs() {
    directory.group("staff", 6002, ADA, STAFF);
    assertThat(found().gid()).contains(new Gid(6002));
  }

  @Test
  void aGroupThatTheSettingsDoNotNameIsTheirs() {
    directory.group("staff", 6002, ADA);
    builder.quotas(QuotaRules.NONE);
    assertThat(found().gid()).contains(new Gid(6002));
  }

  @Test
  void someoneWhoHasLeftTheDirectoryHasNoGroups() {
    directory.group("lab-science", 6001, ADA);
    builder
        .recheckScopes(true)
        .allocator(new MemoryAllocator())
        .localGroupOfEveryone(GroupName.of("all"));
    Subject gone = Subject.of(ADA, UserMetadata.NONE);

    assertThat(gate().users().userInfo(gone).groups()).isEmpty();
    assertThat(gate().users().membership(gone).toCompletableFuture().join().groups()).isEmpty();
  }
}
