package io.gafaelfawr.adapters.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.account.Binding;
import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.login.PasskeyVerifier;
import io.gafaelfawr.people.Applicant;
import io.gafaelfawr.people.GroupStore;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.Member;
import io.gafaelfawr.people.MembershipStore;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What every implementation of the ports for people and groups must do. */
abstract class PeopleContract extends StoresContract {
  private static final Username KING = Username.of("ada-king");
  private static final Username BEA = Username.of("bea");
  private static final GroupName SURVEY = GroupName.of("survey");
  private static final Binding ACCOUNT = new Binding("https://id.example", "sub\0ject");

  private PeopleStores ours() {
    return storage.people().orElseThrow();
  }

  private PeopleStores theirs() {
    return other.people().orElseThrow();
  }

  private Person person(String id, Username name, Set<Username> former) {
    return new Person(
        id,
        new Person.Names(name, Set.of(), former),
        new Contact(Optional.of("Åsa 100%_ " + id), Optional.empty()),
        new Contact(Optional.empty(), Optional.of(id + "@Example.org")),
        List.of(ACCOUNT),
        now,
        Optional.of(now),
        Optional.empty());
  }

  private static <T> List<T> all(HistoryStore<T> list) {
    History<T> history = History.of(list, HistoryFilter.ALL);
    var entries = new ArrayList<T>();
    Optional<Cursor> next = Optional.empty();
    do {
      History.Page<T> page = history.page(next, 1);
      entries.addAll(page.entries());
      next = page.next();
    } while (next.isPresent());
    assertThat(list.total(HistoryFilter.ALL).entries()).isEqualTo(entries.size());
    return entries;
  }

  @Test
  void aPersonIsFoundByEveryNameAndByTheirWords() {
    Person ada = person("one", KING, Set.of(ADA));
    Person bea = person("two", BEA, Set.of());
    List.of(person("one", Username.of("first"), Set.of()), bea, ada).forEach(ours().people()::put);

    assertThat(Stream.of("ada", "ada-king", "first").map(Username::of).map(theirs().people()::find))
        .containsExactly(Optional.of(ada), Optional.of(ada), Optional.empty());
    assertThat(theirs().people().findAll(Set.of("two", "three"))).containsExactly(bea);
    assertThat(
            Stream.of("", "åSA 100%_", "KING", "two@ex", "%o", "\0")
                .map(text -> all(theirs().people().search(Optional.of(text)))))
        .containsExactly(
            List.of(bea, ada),
            List.of(bea, ada),
            List.of(ada),
            List.of(bea),
            List.of(),
            List.of(bea, ada));
    ours().people().remove("one");
    assertThat(theirs().people().find(ADA)).isEmpty();
  }

  @Test
  void aGroupStaysTheLastBearerOfItsNames() {
    var first =
        new ManagedGroup(
            "g", SURVEY, Optional.empty(), Scopes.of(), Optional.empty(), Set.of(), Set.of());
    var renamed =
        new ManagedGroup(
            "g",
            GroupName.of("Census"),
            Optional.of("d"),
            Scopes.of("a"),
            Optional.of(new Gid(4_294_967_294L)),
            Set.of("one"),
            Set.of(SURVEY));
    List.of(first, renamed).forEach(ours().groups()::put);
    assertThat(theirs().groups().all()).containsExactly(renamed);
    assertThat(
            Stream.of("survey", "Census", "census").map(GroupName::of).map(theirs().groups()::find))
        .containsExactly(Optional.empty(), Optional.of(renamed), Optional.empty());

    ours().groups().remove("g");
    assertThat(theirs().groups().all()).isEmpty();
    assertThat(Stream.of(first, renamed))
        .allSatisfy(
            group ->
                assertThat(theirs().groups().lastBearer(group.name()))
                    .contains(new GroupStore.Bearer("g", group.gid())));
  }

  @Test
  void membersAreListedUntilTheirTimeIsUp() {
    ours().people().put(person("one", ADA, Set.of()));
    ours().people().put(person("two", BEA, Set.of()));
    Optional<Instant> soon = Optional.of(now.plusSeconds(5));
    MembershipStore members = ours().memberships();
    members.put("g", "one", Optional.empty(), now);
    members.put("g", "two", Optional.empty(), now);
    members.put("g", "one", soon, now.plusSeconds(1));
    members.put("h", "one", Optional.empty(), now);

    assertThat(all(theirs().memberships().members("g", now)))
        .containsExactly(new Member(BEA, Optional.empty()), new Member(ADA, soon));
    assertThat(all(theirs().memberships().members("g", soon.get()))).hasSize(1);
    assertThat(theirs().memberships().of("one"))
        .isEqualTo(Map.of("g", soon, "h", Optional.empty()));
    assertThat(theirs().memberships().ofAll(Set.of("one", "nobody")))
        .isEqualTo(Map.of("one", Map.of("g", soon, "h", Optional.empty()), "nobody", Map.of()));
    members.removeEnded(soon.get());
    assertThat(theirs().memberships().of("one")).containsOnlyKeys("h");
    members.remove("h", "one");
    members.clear("g");
    assertThat(Stream.of("one", "two").map(theirs().memberships()::of)).allMatch(Map::isEmpty);
  }

  @Test
  void onlyTheNewestRequestsAreKept() {
    List<Applicant> asked =
        Stream.of(ADA, BEA, ADA, KING)
            .map(
                name ->
                    new Applicant(
                        name,
                        Optional.of(ACCOUNT),
                        true,
                        new Contact(Optional.of("N"), Optional.empty()),
                        now))
            .toList();
    asked.forEach(applicant -> ours().requests().put(applicant, 2));
    assertThat(all(theirs().requests().all())).containsExactly(asked.get(3), asked.get(2));

    ours().requests().remove(KING);
    assertThat(Stream.of(ADA, BEA, KING).flatMap(name -> theirs().requests().find(name).stream()))
        .containsExactly(asked.get(2));
    assertThat(ours().requests().all().trim(now.plusSeconds(1))).isEqualTo(1);
  }

  @Test
  void loginsAreFoundByPersonNameSubjectAndNetwork() {
    var visitor = new Visitor(Optional.of(InetAddress.getLoopbackAddress()), Optional.of("Fox"));
    var renamed =
        new LoginEvent(
            KING,
            Optional.of("one"),
            Optional.of(ACCOUNT),
            Set.of("mfa"),
            visitor,
            LoginEvent.Outcome.SUCCESS,
            Optional.of(data().key()),
            now);
    var stranger =
        new LoginEvent(
            ADA,
            Optional.empty(),
            Optional.empty(),
            Set.of(),
            new Visitor(Optional.empty(), Optional.empty()),
            LoginEvent.Outcome.NAME_TAKEN,
            Optional.empty(),
            now);
    var earlier =
        new LoginEvent(
            ADA,
            Optional.of("zero"),
            Optional.empty(),
            Set.of(),
            visitor,
            LoginEvent.Outcome.NO_GROUP,
            Optional.empty(),
            now.minusSeconds(9));
    List.of(earlier, renamed, stranger).forEach(ours().logins()::add);

    HistoryStore<LoginEvent> every = theirs().logins().all(Optional.empty());
    assertThat(all(theirs().logins().of("one", Optional.of(ADA))))
        .containsExactly(stranger, renamed);
    assertThat(all(theirs().logins().of("one", Optional.empty()))).containsExactly(renamed);
    assertThat(all(theirs().logins().all(Optional.of(ACCOUNT.subject())))).containsExactly(renamed);
    assertThat(
            every.read(
                HistoryFilter.ALL.username(ADA).network(IpNetwork.parse("127.0.0.0/8")),
                Optional.empty(),
                9))
        .map(HistoryStore.Row::entry)
        .containsExactly(earlier);
    assertThat(every.trim(now)).isEqualTo(1);
  }

  @Test
  void theRosterReachesAnotherProcess() {
    RosterStore copy = theirs().roster();
    assertThat(copy.groups().toCompletableFuture().join()).isEmpty();
    assertThat(copy.find(ADA).toCompletableFuture().join()).isEqualTo(RosterStore.Entry.NONE);
    var groups =
        Map.of("g", new RosterStore.Listed(SURVEY, Optional.of(new Gid(5)), Scopes.of("a")));
    var entry =
        new RosterStore.Entry(
            new Contact(Optional.of("N"), Optional.empty()),
            Map.of("g", Optional.of(now), "h", Optional.empty()));
    ours().roster().putGroups(groups);
    ours().roster().put(ADA, entry);

    assertThat(copy.read(ADA)).isEqualTo(entry);
    await()
        .until(
            () ->
                copy.groups().toCompletableFuture().join().equals(Optional.of(groups))
                    && copy.find(ADA).toCompletableFuture().join().equals(entry));
    ours().roster().put(ADA, RosterStore.Entry.NONE);
    await().until(() -> copy.find(ADA).toCompletableFuture().join().equals(RosterStore.Entry.NONE));
  }

  private Passkey passkey(String person, String credential, long counter) {
    return new Passkey(
        person,
        "Åsa's phone",
        new PasskeyVerifier.Credential(credential, "pQECAyYg", counter),
        now,
        Optional.of(now).filter(unused -> counter > 0));
  }

  @Test
  void aPasskeyIsReplacedOnlyByItsOwnPersons() {
    PasskeyStore here = storage.passkeys().orElseThrow();
    PasskeyStore there = other.passkeys().orElseThrow();
    // The longest ID and the highest count that WebAuthn allows.
    String longest = "A".repeat(1364);
    Passkey used = passkey("one", longest, 0xFFFF_FFFFL);
    Passkey second = passkey("one", "second", 0);
    Passkey foreign = passkey("two", "third", 0);
    List.of(passkey("one", longest, 0), second, foreign, used, passkey("two", longest, 1))
        .forEach(here::put);

    assertThat(there.find(used.id())).contains(used);
    assertThat(there.of("one")).containsExactlyInAnyOrder(used, second);
    assertThat(there.of("two")).containsExactly(foreign);

    here.remove(used.id());
    here.remove(used.id());
    assertThat(there.find(used.id())).isEmpty();
    assertThat(there.of("one")).containsExactly(second);
  }

  @Test
  void changesToPeopleAreUndoneWithTheirTransaction() {
    assertThatThrownBy(
            () ->
                storage
                    .catalog()
                    .locked(
                        "ada",
                        unused -> {
                          ours().people().put(person("one", ADA, Set.of()));
                          ours().memberships().put("g", "one", Optional.empty(), now);
                          storage.passkeys().orElseThrow().put(passkey("one", "first", 0));
                          throw new IllegalStateException("refused");
                        }))
        .hasMessage("refused");

    assertThat(theirs().people().find(ADA)).isEmpty();
    assertThat(theirs().memberships().of("one")).isEmpty();
    assertThat(other.passkeys().orElseThrow().of("one")).isEmpty();
  }
}
