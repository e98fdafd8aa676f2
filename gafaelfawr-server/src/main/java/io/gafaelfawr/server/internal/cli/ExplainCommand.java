package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.people.GroupService;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Explanation;
import io.gafaelfawr.user.Explanation.Field;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Answers "why does this user have that GID?". */
@Command(
    name = "explain",
    description =
        "Show a user's UID, GID, groups, scopes and quota, and the rule behind each. Allocates nothing.")
final class ExplainCommand extends SiteCommand {
  private static final String QUOTA_SOURCE = "the default plus each group's, or an override";

  @Parameters(paramLabel = "USERNAME")
  @Nullable Username username;

  @Override
  void run() {
    withExistingSite(site -> explain(site, requireNonNull(username)));
  }

  private void explain(WiredSite site, Username user) {
    Gafaelfawr gate = site.gate();
    boolean directory = gate.users().hasDirectory();
    // With no directory, what a login would say is known only from the last one.
    Optional<UserMetadata> stated =
        directory ? Optional.empty() : gate.tokens().newestMetadata(Caller.internal(), user);
    Subject subject = Subject.of(user, stated.orElse(UserMetadata.NONE));
    Explanation found = gate.users().explain(subject);
    String allocator =
        site.settings().identity().firestore().isPresent() ? "Firestore" : "the SQL allocator";
    cli()
        .out
        .println(
            user
                + (directory
                    ? ", as a login would find them now. What a token states wins over all of this."
                    : stated.isPresent()
                        ? ", from their newest live token."
                        : " has no live token, so nothing from a login is known."));
    row("name", found.name(), "nameAttr", allocator);
    row("email", found.email(), "emailAttr", allocator);
    row("UID", found.uid(), "uidAttr", allocator);
    row("primary GID", found.gid(), "gidAttr", allocator);
    found
        .groups()
        .forEach(
            (group, gid) -> {
              String kind =
                  found.managedGroups().contains(group)
                      ? "managed"
                      : found.localGroups().contains(group) ? "localGroups" : "";
              if (!kind.isEmpty() && gid.origin() == Explanation.Origin.NONE) {
                row(
                    "group " + group,
                    "none",
                    kind + ": with no GID, user-info leaves it out, but it counts");
              } else {
                row(
                    "group " + group + (kind.isEmpty() ? "" : " (" + kind + ")"),
                    gid,
                    "the group's gidNumber",
                    allocator);
              }
            });
    found
        .foreignGroups()
        .keySet()
        .forEach(
            group ->
                row(
                    "group " + quoted(group),
                    "none",
                    "LDAP: not listed for its name, but groupMapping may name it"));
    Map<GroupName, Scopes> own =
        gate.groups().list(Caller.internal()).stream()
            .map(GroupService.View::group)
            .filter(group -> found.managedGroups().contains(group.name()))
            .collect(toMap(ManagedGroup::name, ManagedGroup::scopes));
    found
        .grants()
        .forEach(
            (group, scopes) ->
                scopes.forEach(
                    scope ->
                        row(
                            "scope " + scope,
                            "",
                            (own.getOrDefault(group, Scopes.of()).contains(scope)
                                    ? "the managed group "
                                    : "groupMapping, by the group ")
                                + group)));
    found
        .foreignGroups()
        .forEach(
            (group, scopes) ->
                scopes.forEach(
                    scope ->
                        row("scope " + scope, "", "groupMapping, by the group " + quoted(group))));
    boolean mapped =
        !found.grants().isEmpty()
            || found.foreignGroups().values().stream().anyMatch(scopes -> !scopes.isEmpty());
    if (mapped) {
      row("scope " + Scope.USER_TOKEN, "", "every session has it");
    }
    if (gate.admins().isAdmin(user)) {
      row("scope " + Scope.ADMIN_TOKEN, "", "listed as an administrator");
    }
    gate.quotas()
        .quotaOf(Futures.await(gate.users().membership(subject)).groups())
        .ifPresent(this::quota);
    gate.strongLogin()
        .ifPresent(
            rule ->
                cli()
                    .out
                    .printf(
                        "A session gets %s only from a login with one of these methods: %s.%n",
                        rule.scopes(), String.join(", ", rule.methods())));
    if (found.uid().origin() == Explanation.Origin.NONE && !user.isBot()) {
      cli().out.println("With no UID, this user cannot log in.");
    }
    if (!mapped && site.settings().identity().provider().isPresent()) {
      cli().out.println("With no group that grants a scope, this user cannot log in.");
      if (!directory) {
        cli()
            .out
            .println(
                "A token keeps no group that lacks a GID or a valid name, so the provider may send one that is mapped.");
      }
    }
  }

  private void quota(Quota quota) {
    if (quota.equals(Quota.NONE)) {
      row("quota", "none", "a member of a bypass group");
    }
    limits("api", quota.api(), "requests a minute");
    quota
        .notebook()
        .ifPresent(
            size ->
                row(
                    "quota notebook",
                    size.spawn()
                        ? size.cpu() + " CPUs, " + size.memory() + " GiB"
                        : "cannot be started",
                    QUOTA_SOURCE));
    limits("tap", quota.tap(), "queries at once");
    limits("disk", quota.disk(), "bytes");
  }

  private void limits(String kind, Map<String, Long> limits, String unit) {
    new TreeMap<>(limits)
        .forEach(
            (name, limit) -> row("quota " + kind + " " + name, limit + " " + unit, QUOTA_SOURCE));
  }

  private static String quoted(String name) {
    return '"' + Terminal.safe(name) + '"';
  }

  private void row(String field, Field<?> found, String attribute, String allocator) {
    String source =
        switch (found.origin()) {
          case TOKEN -> "the token: fixed at login or by an administrator";
          case ALLOCATOR -> allocator;
          case DIRECTORY -> "LDAP: " + attribute;
          case REGISTRY -> "the site's own list of people and groups";
          case GITHUB_UID -> "on a GitHub site, the UID";
          case DIRECTORY_PRIVATE_GROUP -> "addUserGroup: the LDAP group named like the user";
          case SYNTHESIZED_PRIVATE_GROUP ->
              "addUserGroup: a synthesized group whose GID is the UID";
          case NONE ->
              field.startsWith("group ")
                  ? "LDAP has no GID, so it is not listed, but it grants its scopes"
                  : "no source has one";
        };
    row(
        field,
        found
            .value()
            .map(Object::toString)
            .orElse(found.origin() == Explanation.Origin.NONE ? "none" : "not yet allocated"),
        source);
  }

  private void row(String field, String value, String source) {
    cli().out.printf("  %-28s %-24s %s%n", field, value, source);
  }
}
