package io.gafaelfawr.people.internal;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.people.GroupStore;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.MembershipStore;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The one way by which someone joins or leaves a managed group. */
public record Memberships(Persons persons, Ownership ownership, AdminActions actions) {
  /** The most managed groups that one person can be in. */
  public static final int MAX_GROUPS = 5000;

  private static final Instant LATEST_EXPIRY = Instant.parse("9999-12-31T23:59:59Z");

  /**
   * Adds a member, or changes when their membership ends.
   *
   * @param person finds or adds the person, under their name's lock, once the caller is known to be
   *     allowed
   */
  public void put(
      Caller caller,
      Action action,
      GroupName name,
      Username username,
      Optional<Instant> expires,
      Supplier<Person> person) {
    Instant now = persons.roster().ambient().now();
    Optional<Instant> end = expires.map(time -> time.truncatedTo(ChronoUnit.SECONDS));
    change(
        caller,
        action,
        name + end.map(time -> "; expires " + time).orElse(""),
        name,
        username,
        person,
        (group, member) -> {
          if (end.filter(time -> !time.isAfter(now) || time.isAfter(LATEST_EXPIRY)).isPresent()) {
            throw new RefusedException(
                RefusedException.Reason.INVALID_EXPIRES,
                "A membership must end in the future, and before the year 10000");
          }
          Set<String> held = store().of(member.id()).keySet();
          if (held.size() >= MAX_GROUPS && !held.contains(group.id())) {
            throw new RefusedException(
                RefusedException.Reason.LIMIT_REACHED,
                "A person can be in at most " + MAX_GROUPS + " managed groups");
          }
          store().put(group.id(), member.id(), end, now);
        });
  }

  public void remove(Caller caller, GroupName name, Username username) {
    Supplier<RefusedException> absent =
        () -> RefusedException.notFound(username + " is not a member of " + name);
    change(
        caller,
        Action.REMOVE_MEMBER,
        name.value(),
        name,
        username,
        () -> persons.find(username).orElseThrow(absent),
        (group, member) -> {
          if (!store().of(member.id()).containsKey(group.id())) {
            throw absent.get();
          }
          store().remove(group.id(), member.id());
        });
  }

  private void change(
      Caller caller,
      Action action,
      String detail,
      GroupName name,
      Username username,
      Supplier<Person> person,
      BiConsumer<ManagedGroup, Person> change) {
    Roster roster = persons.roster();
    Function<List<ManagedGroup>, List<ManagedGroup>> owned = ownership.ownedBy(caller);
    var changed = new ArrayList<Person>();
    actions.perform(
        caller,
        action,
        Optional.of(username),
        Optional.of(detail),
        () ->
            roster.withGroups(
                () -> {
                  ManagedGroup group = changeable(caller, name, owned);
                  return changed.add(
                      roster
                          .withPerson(
                              person.get().id(),
                              member -> {
                                change.accept(group, member);
                                roster.narrow(member);
                                return member;
                              })
                          .orElseThrow(
                              () ->
                                  RefusedException.notFound(username + " has just been deleted")));
                }));
    changed.forEach(member -> roster.publish(member.id()));
  }

  /** Someone who does not own a group is not told whether it exists. */
  private ManagedGroup changeable(
      Caller caller, GroupName name, Function<List<ManagedGroup>, List<ManagedGroup>> owned) {
    GroupStore groups = persons.roster().stores().groups();
    if (caller.has(Scope.ADMIN_TOKEN)) {
      return groups.find(name).orElseThrow(() -> noSuchGroup(name));
    }
    List<ManagedGroup> all = groups.all();
    ManagedGroup group =
        owned.apply(all).stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow(Memberships::notAnOwner);
    if (ownership.administrative(all).contains(name)) {
      throw RefusedException.denied(
          "Only an administrator can change " + name + ", since it leads to an admin: scope");
    }
    return group;
  }

  public static RefusedException noSuchGroup(GroupName name) {
    return RefusedException.notFound("There is no managed group " + name);
  }

  public static RefusedException notAnOwner() {
    return RefusedException.denied("This needs the scope admin:token, or to own the group");
  }

  private MembershipStore store() {
    return persons.roster().stores().memberships();
  }
}
