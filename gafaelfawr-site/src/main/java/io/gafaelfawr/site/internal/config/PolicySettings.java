package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.QuotaInput;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.internal.Spelling;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Reads who gets what: scopes, lifetimes and quotas. */
final class PolicySettings {
  private PolicySettings() {}

  static void read(Input root, GafaelfawrBuilder gate, Set<Scope> known) {
    gate.scopes(Scopes.copyOf(known));
    root.at("tokenLifetime").as(text -> gate.tokenLifetime(Scalars.duration(text)), "30d");
    root.at("impersonationLifetime")
        .as(text -> gate.impersonationLifetime(Scalars.duration(text)), "2h");
    gate.quotas(QuotaInput.read(root.at("quota")));
    gate.groupMapping(groupMapping(root, known));
    gate.accessRequests(root.at("accessRequests").flag(false));
    root.at("localGroups")
        .map(GroupName::of, Optional::of)
        .forEach((group, members) -> localGroup(group, members, gate));
  }

  private static void localGroup(GroupName group, Input members, GafaelfawrBuilder gate) {
    if (members.isList()) {
      gate.localGroup(group, members.list(gate.usernames()::parse));
    } else if (members.isSet()
        && !members.isMapping()
        && members.scalar(text -> text).filter("*"::equals).isPresent()) {
      gate.localGroupOfEveryone(group);
    } else {
      members.reject("must be a list of usernames, or \"*\" for everyone who logs in");
    }
  }

  static Scope knownScope(String name, Set<Scope> known) {
    if (!known.contains(Scope.of(name))) {
      throw new IllegalArgumentException(
          "is not one of knownScopes"
              + Spelling.nearest(name, known.stream().map(Scope::value).toList())
                  .map(near -> "; did you mean " + near + "?")
                  .orElse(""));
    }
    return Scope.of(name);
  }

  private static GroupMapping groupMapping(Input root, Set<Scope> known) {
    List<String> organizations =
        Blocks.ifSet(root.at("github"), "clientId", (on, unused) -> GitHubNames.organizations(on))
            .orElse(List.of());
    GroupMapping.Builder mapping = GroupMapping.builder();
    root.at("groupMapping")
        .map(
            name -> knownScope(name, known),
            groups ->
                Optional.of(
                    groups.items().stream()
                        .flatMap(group -> grantee(group, organizations, mapping).stream())
                        .toList()))
        .forEach((scope, grantees) -> grantees.forEach(grantee -> grantee.accept(scope.value())));
    return mapping.build();
  }

  /**
   * Returns what gives a scope to a group. Any name may be mapped, also one that cannot be listed
   * as a group. A team is not mapped by its name, which another organization's team can have too.
   */
  private static Optional<Consumer<String>> grantee(
      Input group, List<String> organizations, GroupMapping.Builder mapping) {
    if (group.isMapping()) {
      return GitHubNames.team(group, organizations)
          .map(team -> scope -> mapping.grantTeam(scope, team));
    }
    return group.asOrWarn(
        name -> {
          checkArgument(!name.isEmpty(), "a group's name is not empty");
          return scope -> mapping.grant(scope, name);
        });
  }
}
