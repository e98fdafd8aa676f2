package io.gafaelfawr.user;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.Sets;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.RosterStore.Entry;
import io.gafaelfawr.user.RosterStore.Listed;
import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/** Works out each user's enrollment, and keeps it until the roster changes or a membership ends. */
final class Enrollments {
  private static final CompletionStage<Enrollment> NONE = completedFuture(Enrollment.NONE);
  private static final long MAX_USERS_AND_GROUPS = 300_000;

  private record Groups(Map<String, Listed> byId, Set<GroupName> names) {}

  private record Known(Groups groups, Entry entry, long until, Enrollment enrollment) {}

  private final Optional<RosterStore> roster;
  private final GroupRules rules;
  private final Scopes knownScopes;
  private final Clock clock;
  private final Cache<Username, Known> known =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_USERS_AND_GROUPS)
          .<Username, Known>weigher((user, kept) -> 10 + kept.entry.memberships().size())
          .build();
  private volatile Groups latest = new Groups(Map.of(), Set.of());

  Enrollments(Optional<RosterStore> roster, GroupRules rules, Scopes knownScopes, Clock clock) {
    this.roster = roster;
    this.rules = rules;
    this.knownScopes = knownScopes;
    this.clock = clock;
  }

  /**
   * Returns the enrollment, at once if the roster is cached. A site that never had one is asked
   * only that.
   */
  CompletionStage<Enrollment> of(Username user) {
    return roster.isEmpty()
        ? localOnly(user)
        : roster
            .get()
            .groups()
            .thenCompose(
                groups ->
                    groups.isEmpty()
                        ? localOnly(user)
                        : roster
                            .get()
                            .find(user)
                            .thenApply(entry -> of(user, groups.get(), entry)));
  }

  /** Returns every managed group. Blocks. */
  Collection<Listed> groups() {
    return roster.flatMap(store -> Futures.await(store.groups())).orElse(Map.of()).values();
  }

  private CompletionStage<Enrollment> localOnly(Username user) {
    return rules.local().names().isEmpty() ? NONE : completedFuture(of(user, Map.of(), Entry.NONE));
  }

  @SuppressWarnings(
      "ReferenceEquality") // Comparing thousands of groups would cost what this saves.
  private Enrollment of(Username user, Map<String, Listed> byId, Entry entry) {
    Known kept = known.getIfPresent(user);
    if (kept != null
        && kept.groups.byId == byId
        && kept.entry == entry
        && (kept.until == Long.MAX_VALUE || clock.millis() < kept.until)) {
      return kept.enrollment;
    }
    Groups groups = latest;
    if (groups.byId != byId) {
      groups = new Groups(byId, byId.values().stream().map(Listed::name).collect(toSet()));
      latest = groups;
    }
    kept = workOut(user, groups, entry);
    known.put(user, kept);
    return kept.enrollment;
  }

  private Known workOut(Username user, Groups groups, Entry entry) {
    long now = clock.millis();
    long until = Long.MAX_VALUE;
    var managed = new HashMap<GroupName, Listed>();
    var scopes = new HashSet<Scope>();
    for (var membership : entry.memberships().entrySet()) {
      Listed group = groups.byId.get(membership.getKey());
      long end = membership.getValue().map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
      if (group != null && now < end) {
        managed.put(group.name(), group);
        group.scopes().forEach(scopes::add);
        until = Math.min(until, end);
      }
    }
    rules
        .mapping()
        .grants(Sets.union(managed.keySet(), rules.local().of(user)))
        .values()
        .forEach(granted -> granted.forEach(scopes::add));
    return new Known(
        groups,
        entry,
        until,
        new Enrollment(
            entry.contact(), managed, groups.names, Scopes.copyOf(scopes).intersect(knownScopes)));
  }
}
