package io.gafaelfawr.people;

import static java.util.stream.Collectors.toSet;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.people.internal.Memberships;
import io.gafaelfawr.people.internal.Ownership;
import io.gafaelfawr.people.internal.Persons;
import io.gafaelfawr.people.internal.Roster;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.IdCache;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Manages groups while the site runs. A change reaches every process's decisions within a second.
 * Calls block, and need {@code admin:token} unless they say otherwise.
 */
public final class GroupService {
  /** The most managed groups that a site can have. */
  public static final int MAX_GROUPS = 20_000;

  private final Persons persons;
  private final Roster roster;
  private final GroupStore store;
  private final Memberships memberships;
  private final Ownership ownership;
  private final AdminActions actions;
  private final TokenService tokens;
  private final Optional<IdCache> ids;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public GroupService(Memberships memberships, TokenService tokens, Optional<IdCache> ids) {
    this.memberships = memberships;
    this.persons = memberships.persons();
    this.ownership = memberships.ownership();
    this.actions = memberships.actions();
    this.roster = persons.roster();
    this.store = roster.stores().groups();
    this.tokens = tokens;
    this.ids = ids;
  }

  /**
   * A group with its owners' present usernames, which can be read by whoever could read the group.
   */
  public final class View {
    private final ManagedGroup group;
    private final Supplier<Map<String, Person>> owners;

    private View(ManagedGroup group, Supplier<Map<String, Person>> owners) {
      this.group = group;
      this.owners = owners;
    }

    public ManagedGroup group() {
      return group;
    }

    public List<Username> ownerUsers() {
      return group.ownerIds().stream()
          .flatMap(id -> Stream.ofNullable(owners.get().get(id)))
          .map(Person::username)
          .sorted()
          .toList();
    }

    /** Returns the present members, the newest first. */
    public History<Member> members() {
      return History.of(
          roster.stores().memberships().members(group.id(), roster.ambient().now()),
          HistoryFilter.ALL);
    }
  }

  /**
   * Returns the groups sorted by name: all to an administrator, and to anyone else with {@code
   * user:token} those that they own.
   */
  public List<View> list(Caller caller) {
    return views(ownership.ownedBy(caller).apply(store.all()));
  }

  /** Returns a group. Its owners may, with {@code user:token}. */
  public View get(Caller caller, GroupName name) {
    if (caller.has(Scope.ADMIN_TOKEN)) {
      return view(find(name));
    }
    return view(
        ownership.ownedBy(caller).apply(store.all()).stream()
            .filter(group -> group.name().equals(name))
            .findFirst()
            .orElseThrow(Memberships::notAnOwner));
  }

  /**
   * Adds a group, whose name the edit must give.
   *
   * @param revive whether to take a name that a group has had. With it goes the GID that files
   *     bear, unless a group still has that.
   */
  public View create(Caller caller, GroupEdit edit, boolean revive) {
    caller.require(Scope.ADMIN_TOKEN);
    GroupName name =
        edit.name.orElseThrow(() -> new IllegalArgumentException("a new group needs a name"));
    String id = roster.ambient().newSecret().reveal();
    Optional<GroupStore.Bearer> last = requireFree(name, bearer -> revive);
    Optional<Set<String>> owners = prepare(edit);
    // The allocator may be another service, so it is asked before any lock is taken.
    Optional<Gid> usual =
        last.flatMap(GroupStore.Bearer::gid).or(() -> ids.map(cache -> cache.gid(name.value())));
    boolean inUse =
        usual.isPresent() && store.all().stream().anyMatch(other -> other.gid().equals(usual));
    Optional<Gid> gid = inUse ? ids.map(cache -> cache.gid(name + "+" + id)) : usual;
    return change(
        caller,
        Action.ADD_GROUP,
        edit.summary(),
        () -> {
          requireFree(name, bearer -> last.equals(Optional.of(bearer)));
          if (store.all().size() >= MAX_GROUPS) {
            throw new RefusedException(
                Reason.LIMIT_REACHED, "A site has at most " + MAX_GROUPS + " managed groups");
          }
          return save(
              new ManagedGroup(id, name, Optional.empty(), Scopes.of(), gid, Set.of(), Set.of()),
              edit,
              owners,
              gid);
        });
  }

  /** Changes a group. Under a new name it keeps its GID, its members and what it owns. */
  public View edit(Caller caller, GroupName name, GroupEdit edit) {
    caller.require(Scope.ADMIN_TOKEN);
    Optional<Gid> gid = find(name).gid().or(() -> ids.map(cache -> cache.gid(name.value())));
    Optional<Set<String>> owners = prepare(edit);
    return change(
        caller,
        Action.EDIT_GROUP,
        name + ": " + edit.summary(),
        () -> {
          ManagedGroup before = find(name);
          Optional<GroupName> renamed = edit.name.filter(other -> !other.equals(name));
          renamed.ifPresent(other -> requireFree(other, bearer -> bearer.id().equals(before.id())));
          ManagedGroup after = save(before, edit, owners, before.gid().or(() -> gid));
          if (renamed.isPresent()) {
            replaceOwner(name, renamed);
          }
          roster.narrow(before, Optional.of(after));
          return find(after.name());
        });
  }

  /** Deletes a group with its memberships. Its name stays taken. */
  public void delete(Caller caller, GroupName name) {
    caller.require(Scope.ADMIN_TOKEN);
    change(
        caller,
        Action.DELETE_GROUP,
        name.value(),
        () -> {
          ManagedGroup group = find(name);
          store.remove(group.id());
          roster.stores().memberships().clear(group.id());
          replaceOwner(name, Optional.empty());
          roster.narrow(group, Optional.empty());
          return group;
        });
  }

  /**
   * Adds a member, who need not have logged in yet, or changes when their membership ends. The
   * group's owners may, with {@code user:token}, unless it leads to an {@code admin:} scope.
   */
  public void putMember(
      Caller caller, GroupName group, Username username, Optional<Instant> expires) {
    memberships.put(
        caller,
        Action.ADD_MEMBER,
        group,
        username,
        expires,
        () -> persons.enroll(username, List.of()));
  }

  /** Removes a member. Whoever may add one may. */
  public void removeMember(Caller caller, GroupName group, Username username) {
    memberships.remove(caller, group, username);
  }

  private View change(Caller caller, Action action, String detail, Supplier<ManagedGroup> work) {
    var changed = new ArrayList<ManagedGroup>();
    actions.perform(
        caller,
        action,
        Optional.empty(),
        Optional.of(detail),
        () -> changed.add(roster.withGroups(work)));
    roster.publishGroups();
    return view(changed.get(0));
  }

  /**
   * Checks an edit, and returns the IDs of its owners, each of whom is added as a person if need
   * be.
   */
  private Optional<Set<String>> prepare(GroupEdit edit) {
    edit.scopes.ifPresent(tokens::checkKnown);
    return edit.ownerUsers.map(
        users ->
            users.stream().map(user -> persons.enrollAlone(user, List.of()).id()).collect(toSet()));
  }

  private ManagedGroup save(
      ManagedGroup old, GroupEdit edit, Optional<Set<String>> owners, Optional<Gid> gid) {
    var group =
        new ManagedGroup(
            old.id(),
            edit.name.orElse(old.name()),
            edit.description.or(old::description).filter(text -> !text.isEmpty()),
            edit.scopes.orElse(old.scopes()),
            gid,
            owners.orElse(old.ownerIds()),
            edit.ownerGroups.orElse(old.ownerGroups()));
    store.put(group);
    return group;
  }

  /** A name that a group has given up must own nothing, since a provider's group may have it. */
  private void replaceOwner(GroupName old, Optional<GroupName> next) {
    store.all().stream()
        .filter(group -> group.ownerGroups().contains(old))
        .forEach(
            group -> {
              List<GroupName> owners =
                  Stream.concat(
                          group.ownerGroups().stream().filter(name -> !name.equals(old)),
                          next.stream())
                      .toList();
              save(group, GroupEdit.NONE.withOwnerGroups(owners), Optional.empty(), group.gid());
            });
  }

  /** Returns a name's last bearer, or refuses if it is not free. */
  private Optional<GroupStore.Bearer> requireFree(
      GroupName name, Predicate<GroupStore.Bearer> mayFollow) {
    if (store.find(name).isPresent()) {
      throw new RefusedException(Reason.NAME_TAKEN, "There is already a managed group " + name);
    }
    Optional<GroupStore.Bearer> last = store.lastBearer(name);
    if (last.filter(mayFollow.negate()).isPresent()) {
      throw new RefusedException(
          Reason.NAME_TAKEN,
          "A group was called "
              + name
              + " before, and files may bear its GID. Choose another name, or create the group with revive");
    }
    return last;
  }

  private ManagedGroup find(GroupName name) {
    return store.find(name).orElseThrow(() -> Memberships.noSuchGroup(name));
  }

  private View view(ManagedGroup group) {
    return views(List.of(group)).get(0);
  }

  /** Most callers show one page, so owners are looked up a page at a time, when first asked for. */
  private List<View> views(List<ManagedGroup> groups) {
    var views = new ArrayList<View>();
    for (List<ManagedGroup> page : Lists.partition(groups, 100)) {
      Supplier<Map<String, Person>> owners =
          Suppliers.memoize(
              () ->
                  Maps.uniqueIndex(
                      roster
                          .stores()
                          .people()
                          .findAll(
                              page.stream()
                                  .flatMap(group -> group.ownerIds().stream())
                                  .collect(toSet())),
                      Person::id));
      page.forEach(group -> views.add(new View(group, owners)));
    }
    return views;
  }
}
