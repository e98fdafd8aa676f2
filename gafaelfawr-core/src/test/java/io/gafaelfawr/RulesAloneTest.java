package io.gafaelfawr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.user.AllocatedIds;
import io.gafaelfawr.user.DirectoryEntry;
import io.gafaelfawr.user.Explanation;
import io.gafaelfawr.user.Explanation.Field;
import io.gafaelfawr.user.Explanation.Origin;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.IdRules;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The rules as an embedder reaches them: from another package, with no store. */
class RulesAloneTest {
  private final Subject token = Subject.of(Username.of("ada"), UserMetadata.NONE);
  private final DirectoryEntry entry = DirectoryEntry.NONE.withUid(4001);
  private final GroupMapping mapping =
      GroupMapping.builder().grant("read:tap", "astro").grant("exec:admin", "ada").build();

  @Test
  void aPrivateGroupTakesTheUid() {
    Optional<Gid> gid = IdRules.builder().addUserGroup(true).build().primaryGid(token, entry);
    assertThat(gid).contains(new Gid(4001));
    assertThat(IdRules.builder().build().primaryGid(token, entry)).isEmpty();
  }

  @Test
  void aMappedGroupNamedLikeTheUserGivesItsGidAndScopesOnlyToMembers() {
    IdRules rules = IdRules.builder().addUserGroup(true).groupMapping(mapping).build();
    Explanation member = rules.explain(token, entry.withGroup("ada", 6007));
    Explanation stranger =
        rules.explain(token, entry.withOtherGroup("staff", 1).withOtherGroup("ada", 6007));
    assertThat(member.gid())
        .isEqualTo(new Field<>(Optional.of(new Gid(6007)), Origin.DIRECTORY_PRIVATE_GROUP));
    assertThat(stranger.gid().value()).contains(new Gid(4001));
    assertThat(member.grants()).containsOnlyKeys(GroupName.of("ada"));
    assertThat(stranger.grants()).isEmpty();
  }

  @Test
  void allocatedIdsCountOnlyOnASiteWithAnAllocator() {
    AllocatedIds ids = AllocatedIds.NONE.withUid(3_000_000).withGroup("astro", 2_000_000);
    DirectoryEntry full =
        entry.withName("Ada").withEmail("ada@example.org").withGid(7).withGroup("astro");
    UserMetadata common = UserMetadata.NONE.withName("Ada").withEmail("ada@example.org").withGid(7);
    IdRules allocating = IdRules.builder().allocator(true).build();
    assertThat(allocating.explain(token, full, ids).metadata())
        .isEqualTo(common.withUid(3_000_000).withGroups(List.of(Group.of("astro", 2_000_000))));
    assertThat(allocating.uid(token, full)).isEmpty();
    assertThat(IdRules.builder().build().explain(token, full, ids).metadata())
        .isEqualTo(common.withUid(4001));
  }

  @Test
  void onlyAMappedGroupGivesASessionScopes() {
    assertThat(mapping.sessionScopes(List.of("astro", "other")))
        .contains(Scopes.of("read:tap", "user:token"));
    assertThat(mapping.sessionScopes(List.of("Astro"))).isEmpty();
  }

  @Test
  void theGatewayChecksAMappingAgainstItsScopes() {
    assertThatThrownBy(
            () -> Gafaelfawr.builder().storage(new MemoryStores()).groupMapping(mapping).build())
        .hasMessage("groups grant unknown scopes: exec:admin,read:tap");
  }

  @Test
  void aGroupAddsToTheBaseQuotaOnceAndAnOverrideReplacesIt() {
    GroupName astro = GroupName.of("astro");
    var rules = new QuotaRules(api(10), Map.of(astro, api(5)), Set.of());
    assertThat(rules.quotaOf(List.of(astro, astro))).contains(api(15));
    assertThat(rules.quotaOf(List.of(astro), new QuotaRules(api(1), Map.of(), Set.of())))
        .contains(api(1));
  }

  private static Quota api(long limit) {
    return new Quota(Map.of("tap", limit), Optional.empty(), Map.of());
  }
}
