package io.gafaelfawr.adapters.ldap;

import static io.gafaelfawr.adapters.ldap.LdapDirectoryTest.ADA;
import static io.gafaelfawr.testing.Slapd.GROUPS;
import static io.gafaelfawr.testing.Slapd.PEOPLE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchEntry;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSearchRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryOperationInterceptor;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.SearchRequest;
import io.gafaelfawr.testing.Slapd;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserDirectory;
import io.gafaelfawr.user.Username;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MembershipsTest {
  private static final String ADA_DN = "uid=ada," + PEOPLE;

  private static String person(String rdn, String uid, String more) {
    return "dn: %s,%s\nobjectClass: person\nuid: %s\n%s\n\n".formatted(rdn, PEOPLE, uid, more);
  }

  private static String group(String name, String... members) {
    return "dn: %s\nobjectClass: posixGroup\ncn: %s\n%s\n"
        .formatted(
            dn(name),
            name,
            Arrays.stream(members).map(member -> "member: " + member + "\n").collect(joining()));
  }

  private static String dn(String group) {
    return "cn=" + group + "," + GROUPS;
  }

  /** Returns a user's groups, having checked that the listing agrees. */
  private static List<String> groups(LdapDirectory directory, String name) {
    Username username = new Username(name);
    List<String> found =
        directory.groups(username, Optional.empty()).stream()
            .map(group -> group.name().value())
            .toList();
    assertThat(directory.list().members().entrySet())
        .filteredOn(group -> group.getValue().contains(username))
        .map(group -> group.getKey().name().value())
        .containsExactlyInAnyOrderElementsOf(found);
    return found;
  }

  @Test
  void theRealDnCountsAndTheUsualOneOnlyWithNoEntry() throws Exception {
    try (var server =
            new MemoryServer(
                person("cn=Vale\\, Ada (Dr*)", "ada", "uidNumber: 1")
                    + group("real", "cn=Vale\\, Ada (Dr*)," + PEOPLE)
                    + group("guessed", ADA_DN, "uid=ghost," + PEOPLE));
        LdapDirectory directory = server.directory().build()) {
      assertThat(groups(directory, "ada")).containsExactly("real");
      assertThat(groups(directory, "ghost")).containsExactly("guessed");
    }
  }

  @ParameterizedTest
  @CsvSource({"member,true", "memberUid,false"})
  void someoneWhomTheFilterLeavesOutHasNoGroups(String attribute, boolean byDn) throws Exception {
    try (var server =
            new MemoryServer(
                person("uid=ada", "ada", "employeeType: staff")
                    + person("uid=kit", "kit", "employeeType: left")
                    + Slapd.group("science", 6001, "ada", "kit", "ghost"));
        LdapDirectory directory =
            server
                .directory()
                .userFilter("(!(employeeType=left))")
                .groupMemberAttr(attribute)
                .groupSearchByDn(byDn)
                .build()) {
      assertThat(groups(directory, "ada")).containsExactly("science");
      assertThat(groups(directory, "kit")).isEmpty();
      assertThat(groups(directory, "ghost")).isEmpty();
      assertThat(directory.user(Username.of("kit"))).isEmpty();
      assertThat(directory.groups(Username.of("kit"), Optional.of(new Gid(6001)))).isEmpty();
    }
  }

  @Test
  void namesakesInASubtreeShareGroupsOnlyIfTheyShareAUid() throws Exception {
    String lab = "ou=lab," + PEOPLE;
    try (var server =
            new MemoryServer(
                "dn: "
                    + lab
                    + "\nobjectClass: organizationalUnit\n\n"
                    + person("uid=ada", "ada", "uidNumber: 1")
                    + person("uid=ada,ou=lab", "ada", "uidNumber: 1")
                    + person("uid=bo", "bo", "uidNumber: 2")
                    + person("uid=bo,ou=lab", "bo", "uidNumber: 3")
                    + group("top", ADA_DN)
                    + group("lab", "uid=ada," + lab, "uid=bo," + lab));
        LdapDirectory flat = server.directory().build();
        LdapDirectory deep = server.directory().userSearchSubtree(true).build();
        LdapDirectory noUids =
            server.directory().userSearchSubtree(true).uidAttr(Optional.empty()).build()) {
      assertThat(groups(flat, "ada")).containsExactly("top");
      assertThat(groups(deep, "ada")).containsExactlyInAnyOrder("top", "lab");
      assertThat(groups(noUids, "ada")).containsExactly("top");
      assertThatThrownBy(() -> deep.groups(Username.of("bo"), Optional.empty()))
          .hasMessageContaining("different UIDs");
      assertThat(deep.list().users()).map(UserDirectory.User::username).containsExactly(ADA);
    }
  }

  @Test
  void nestingPassesThroughCyclesAndForeignNamesAndThePrimaryGroup() throws Exception {
    try (var server =
            new MemoryServer(
                Slapd.user("ada", 1, 6003)
                    + Slapd.group("primary", 6003)
                    + group("team", ADA_DN, dn("all"))
                    + group("Science Staff", dn("team"))
                    + group("all", dn("Science Staff"), dn("all"))
                    + group("other", dn("primary")));
        LdapDirectory flat = server.directory().build();
        LdapDirectory nested = server.directory().nestedGroups(true).build()) {
      assertThat(groups(flat, "ada")).containsExactly("team");
      assertThat(
              Maps.filterValues(nested.list().members(), members -> members.contains(ADA)).keySet())
          .map(group -> group.name().value())
          .containsExactlyInAnyOrder("team", "all", "other");
      UserDirectory.Memberships found = nested.memberships(ADA, Optional.of(new Gid(6003)));
      assertThat(found.groups())
          .map(group -> group.name().value())
          .containsExactlyInAnyOrder("team", "all", "primary", "other");
      assertThat(found.foreignNames()).containsExactly("Science Staff");
    }
  }

  @Test
  void aGroupWithOnlyTheEmptyMemberListsNobody() throws Exception {
    try (var server = new MemoryServer(group("own", "") + group("staff", ADA_DN) + group("bare"));
        LdapDirectory directory = server.directory().build()) {
      assertThat(
              Stream.of("own", "staff", "Staff", "bare", "absent")
                  .map(GroupName::of)
                  .filter(directory::listsAnybody))
          .containsExactly(GroupName.of("staff"));
    }
  }

  @Test
  void aForeignGroupMayBeThePrimaryOne() throws Exception {
    try (var server =
            new MemoryServer(Slapd.group("Domain Users", 513) + Slapd.group("CO:all", 7, "ada"));
        LdapDirectory directory = server.directory().build()) {
      assertThat(directory.memberships(ADA, Optional.of(new Gid(513))).foreignNames())
          .containsExactlyInAnyOrder("CO:all", "Domain Users");
    }
  }

  @Test
  void aGroupWithSeveralNamesGoesByThatInItsDn() throws Exception {
    try (var server =
            new MemoryServer(group("new", ADA_DN).replace("cn: new", "cn: old\ncn: new"));
        LdapDirectory directory = server.directory().build()) {
      assertThat(groups(directory, "ada")).containsExactly("new");
    }
  }

  /** Gives members three at a time, as Active Directory gives 1,500. */
  private static final class RangedMembers extends InMemoryOperationInterceptor {
    @Override
    public void processSearchRequest(InMemoryInterceptedSearchRequest search) {
      String first = search.getRequest().getAttributeList().get(0);
      search.setProperty("from", 0);
      if (first.startsWith("member;range=")) {
        search.setProperty("from", Integer.parseInt(first.replaceAll("\\D", "")));
        SearchRequest plain = search.getRequest().duplicate();
        plain.setAttributes("member");
        search.setRequest(plain);
      }
    }

    @Override
    public void processSearchEntry(InMemoryInterceptedSearchEntry found) {
      Entry entry = found.getSearchEntry().duplicate();
      List<String> members = Entries.values(entry, "member").toList();
      if (entry.removeAttribute("member")) {
        int from = (Integer) found.getProperty("from");
        int to = Math.min(from + 3, members.size());
        entry.setAttribute(
            "member;range=" + from + "-" + (to == members.size() ? "*" : to - 1),
            members.subList(from, to));
        found.setSearchEntry(entry);
      }
    }
  }

  @Test
  void everyRangeOfMembersIsRead() throws LDAPException {
    String[] members = IntStream.range(0, 8).mapToObj(i -> "user" + i).toArray(String[]::new);
    try (var server = new MemoryServer(Slapd.group("big", 1, members), new RangedMembers());
        LdapDirectory directory = server.directory().build()) {
      assertThat(directory.list().members().values().iterator().next())
          .map(Username::value)
          .containsExactlyInAnyOrder(members);
    }
  }

  @Test
  void aReferralIsSkipped() throws Exception {
    try (var elsewhere = new MemoryServer(group("planted", ADA_DN));
        var server =
            new MemoryServer(
                group("science", ADA_DN)
                    + "dn: ou=far,%s\nobjectClass: referral\nref: %s/%1$s\n\n"
                        .formatted(GROUPS, elsewhere.url()));
        LdapDirectory directory = server.directory().build()) {
      assertThat(groups(directory, "ada")).containsExactly("science");
    }
  }

  @ParameterizedTest
  @CsvSource({"member,true", "memberUid,false"})
  void dottedNamesAreListed(String attribute, boolean byDn) throws Exception {
    try (var server =
            new MemoryServer(
                Slapd.user("ada.vale", 1, 1)
                    + Slapd.group("science", 6001, "ada.vale", "no_entry"));
        LdapDirectory directory =
            server.directory().groupMemberAttr(attribute).groupSearchByDn(byDn).build()) {
      assertThat(groups(directory, "ada.vale")).containsExactly("science");
      assertThat(groups(directory, "no_entry")).containsExactly("science");
      assertThat(directory.list().users())
          .map(user -> user.username().value())
          .containsExactly("ada.vale");
    }
  }
}
