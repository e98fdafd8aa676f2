package io.gafaelfawr.server.internal.cli;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.api.Views;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Username;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Shows and changes the list of administrators. */
@Command(
    name = "admins",
    description = "List the administrators, after adding or removing one if asked.")
final class AdminsCommand extends ReportCommand {
  private static final ImmutableList<String> ACTIONS = ImmutableList.of("add", "remove");

  static final class Actions implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ACTIONS.iterator();
    }
  }

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "add|remove",
      completionCandidates = Actions.class,
      description = "The change to make.")
  @Nullable String action;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "USERNAME",
      description = "Whom to add or remove.")
  @Nullable Username username;

  @Override
  void run() {
    if (action != null && !ACTIONS.contains(action)) {
      throw misuse("The action is add or remove." + Suggestions.hint(action, ACTIONS));
    }
    if (action != null && username == null) {
      throw misuse("Say whom to " + action + ".");
    }
    withExistingSite(
        site -> {
          AdminService admins = site.gate().admins();
          if (username != null) {
            change(admins, username);
          }
          List<Username> listed = admins.list(Caller.internal());
          report(
              Json.array().addAll(listed.stream().map(Views::admin).toList()),
              listed.stream().map(admin -> admin + "\n").collect(joining()));
        });
  }

  private void change(AdminService admins, Username user) {
    if ("add".equals(action)) {
      admins.add(Caller.internal(), user);
      cli()
          .err
          .println(
              "Added "
                  + user
                  + (user.isBot()
                      ? ". A bot never logs in, so give its token admin:token too."
                      : ", who gets admin:token at their next login."));
    } else {
      admins.remove(Caller.internal(), user);
      cli()
          .err
          .println(
              "Removed "
                  + user
                  + ". Tokens that they already hold are not revoked: see list-tokens.");
    }
  }
}
