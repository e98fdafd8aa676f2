package io.gafaelfawr.server.internal.cli;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.adapters.javalin.internal.api.PeopleViews;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.people.GroupEdit;
import io.gafaelfawr.people.GroupService;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Shows and changes managed groups and their members. */
@Command(
    name = "groups",
    description = "List, create and change managed groups, and add and remove their members.",
    synopsisHeading = "Usage:%n",
    customSynopsis = {
      "  gafaelfawr groups list",
      "  gafaelfawr groups show GROUP",
      "  gafaelfawr groups create GROUP [--scope] [--description] [--owner] [--owner-group] [--revive]",
      "  gafaelfawr groups edit GROUP [--name] [--scope] [--description] [--owner] [--owner-group]",
      "  gafaelfawr groups delete GROUP",
      "  gafaelfawr groups add GROUP USERNAME... [--expires]",
      "  gafaelfawr groups remove GROUP USERNAME..."
    },
    footer =
        "%n--scope, --owner and --owner-group may be repeated. Each replaces its whole list, and '' empties it.")
final class GroupsCommand extends ActionCommand {
  private static final Caller OPERATOR = Caller.internal();

  /** What stands between the names of a pasted list, or at the head of a saved one. */
  private static final Splitter NAMES =
      Splitter.onPattern("[\\s\\p{Z}\\x{FEFF},;]+").omitEmptyStrings();

  @Option(names = "--name", paramLabel = "GROUP", description = "A new name. The GID stays.")
  Optional<String> newName = Optional.empty();

  @Option(names = "--description", paramLabel = "TEXT", description = "What the group is for.")
  Optional<String> description = Optional.empty();

  @Option(names = "--scope", paramLabel = "SCOPE", description = "A scope that members get.")
  List<String> scopes = new ArrayList<>();

  @Option(names = "--owner", paramLabel = "USERNAME", description = "Who may change the members.")
  List<String> owners = new ArrayList<>();

  @Option(names = "--owner-group", paramLabel = "GROUP", description = "A group whose members may.")
  List<String> ownerGroups = new ArrayList<>();

  @Option(names = "--revive", description = "Take a former group's name, and so its GID.")
  boolean revive;

  @Option(
      names = "--expires",
      paramLabel = "WHEN",
      description =
          "When the membership ends: 90d, 2031-06-30 (at 00:00 UTC) or 2031-06-30T17:00Z (default never).")
  Optional<String> expires = Optional.empty();

  @Override
  void act(Gafaelfawr gate) {
    GroupService groups = gate.groups();
    if (action.equals("list")) {
      list(
          groups.list(OPERATOR),
          view -> PeopleViews.group(view, true),
          List.of("GROUP", "GID", "MEMBERS", "SCOPES", "DESCRIPTION"),
          view ->
              List.of(
                  view.group().name().value(),
                  view.group().gid().map(Object::toString).orElse("-"),
                  Long.toString(view.members().count()),
                  view.group().scopes().isEmpty() ? "-" : view.group().scopes().toString(),
                  view.group().description().orElse("-")));
      return;
    }
    GroupName name = GroupName.of(words.get(0));
    switch (action) {
      case "create" -> show(groups.create(OPERATOR, edit(gate).withName(name), revive));
      case "edit" -> show(groups.edit(OPERATOR, name, edit(gate)));
      case "delete" -> {
        var view = PeopleViews.group(groups.get(OPERATOR, name), true);
        groups.delete(OPERATOR, name);
        report(view, "Deleted " + name + ", with its memberships.\n");
      }
      case "add" -> {
        Optional<Instant> end = expires.map(GroupsCommand::end);
        forEachNamed(gate, name, "Added", user -> groups.putMember(OPERATOR, name, user, end));
      }
      case "remove" ->
          forEachNamed(gate, name, "Removed", user -> groups.removeMember(OPERATOR, name, user));
      default -> show(groups.get(OPERATOR, name));
    }
  }

  private GroupEdit edit(Gafaelfawr gate) {
    GroupEdit edit =
        newName.map(GroupName::of).map(GroupEdit.NONE::withName).orElse(GroupEdit.NONE);
    edit = description.map(String::strip).map(edit::withDescription).orElse(edit);
    if (!scopes.isEmpty()) {
      Scopes granted = Scopes.parse(split(scopes));
      checkScopes(ImmutableSet.copyOf(gate.knownScopes()), granted);
      edit = edit.withScopes(granted);
    }
    if (!owners.isEmpty()) {
      edit = edit.withOwnerUsers(split(owners).stream().map(gate.usernames()::parse).toList());
    }
    return ownerGroups.isEmpty()
        ? edit
        : edit.withOwnerGroups(split(ownerGroups).stream().map(GroupName::of).toList());
  }

  /** One bad name does not hold up the rest, but it fails the command. */
  private void forEachNamed(
      Gafaelfawr gate, GroupName group, String done, Consumer<Username> change) {
    GroupService.View view = gate.groups().get(OPERATOR, group);
    List<String> names = split(words.subList(1, words.size()));
    if (names.isEmpty()) {
      throw misuse("Say whom to " + action + ".");
    }
    var changed = new ArrayList<String>();
    var failures = new ArrayList<String>();
    for (String name : names) {
      try {
        change.accept(gate.usernames().parse(name));
        changed.add(name);
      } catch (IllegalArgumentException | RefusedException e) {
        failures.add("Cannot " + action + " " + name + ": " + e.getMessage());
      }
    }
    report(
        PeopleViews.group(view, json),
        changed.stream().map(name -> done + " " + name + ".\n").collect(joining()));
    if (!failures.isEmpty()) {
      throw new CommandFailedException(String.join("\n", failures));
    }
  }

  private void show(GroupService.View view) {
    ManagedGroup group = view.group();
    var rows = new ArrayList<List<String>>();
    rows.add(List.of("group", group.name().value()));
    group.description().ifPresent(text -> rows.add(List.of("description", text)));
    group.gid().ifPresent(gid -> rows.add(List.of("GID", gid.toString())));
    group.scopes().forEach(scope -> rows.add(List.of("scope", scope.value())));
    view.ownerUsers().forEach(user -> rows.add(List.of("owner", user.value())));
    group.ownerGroups().forEach(owner -> rows.add(List.of("owner group", owner.value())));
    view.members()
        .forEach(
            member ->
                rows.add(List.of("member", member.username() + Terminal.until(member.expires()))));
    report(PeopleViews.group(view, json), Terminal.table(rows));
  }

  private static List<String> split(List<String> lists) {
    return lists.stream().flatMap(NAMES::splitToStream).distinct().toList();
  }

  private static Instant end(String typed) {
    String text = typed.strip();
    String forms = "--expires looks like 90d, 2031-06-30 or 2031-06-30T17:00Z";
    // A bare number could be a year, a timestamp or a count of seconds.
    checkArgument(!text.matches("[0-9.]*"), forms);
    try {
      return !text.contains("-")
          ? Instant.now().plus(Scalars.duration(text))
          : text.contains("T")
              ? OffsetDateTime.parse(text).toInstant()
              : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    } catch (DateTimeParseException | IllegalArgumentException e) {
      throw new IllegalArgumentException(forms, e);
    }
  }
}
