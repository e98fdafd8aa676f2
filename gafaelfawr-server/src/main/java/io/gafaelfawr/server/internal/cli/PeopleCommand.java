package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import com.google.common.net.InetAddresses;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.adapters.javalin.internal.api.PeopleViews;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and changes the site's people, and reviews their requests for access. */
@Command(
    name = "people",
    description = "List, show, add and delete people, and review requests for access.",
    synopsisHeading = "Usage:%n",
    customSynopsis = {
      "  gafaelfawr people list [--search]",
      "  gafaelfawr people show USERNAME",
      "  gafaelfawr people set USERNAME [--name] [--email]",
      "  gafaelfawr people delete USERNAME",
      "  gafaelfawr people logins [USERNAME] [--limit]",
      "  gafaelfawr people requests",
      "  gafaelfawr people admit USERNAME GROUP",
      "  gafaelfawr people dismiss USERNAME"
    })
final class PeopleCommand extends ActionCommand {
  private static final Caller OPERATOR = Caller.internal();

  @Option(
      names = "--search",
      paramLabel = "TEXT",
      description = "Part of a username, name or email.")
  Optional<String> search = Optional.empty();

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "How many logins to show (default 100).")
  int limit = 100;

  @Mixin ContactOptions contact = new ContactOptions();

  @Override
  void act(Gafaelfawr gate) {
    switch (action) {
      case "list" ->
          list(
              all(gate.people().list(OPERATOR, search)),
              PeopleViews::person,
              List.of("USERNAME", "NAME", "EMAIL", "LAST LOGIN"),
              person ->
                  List.of(
                      person.username().value(),
                      person.contact().name().orElse("-"),
                      person.contact().email().orElse("-"),
                      time(person.lastLogin())));
      case "requests" -> requests(gate);
      case "logins" -> logins(gate);
      default -> actOn(gate, gate.usernames().parse(words.get(0)));
    }
  }

  private void actOn(Gafaelfawr gate, Username user) {
    switch (action) {
      case "set" -> {
        contact.apply(gate.people(), user);
        show(this, gate, user);
      }
      case "admit" -> {
        gate.accessRequests().admit(OPERATOR, user, GroupName.of(words.get(1)));
        show(this, gate, user);
      }
      case "dismiss" -> {
        gate.accessRequests().dismiss(OPERATOR, user);
        requests(gate);
      }
      case "delete" -> {
        Person person = gate.people().get(OPERATOR, user);
        var view = PeopleViews.person(person, gate.people().memberships(OPERATOR, user));
        gate.accounts().deleteUser(OPERATOR, user);
        report(view, "Deleted " + user + ", with their tokens and memberships.\n");
      }
      default -> show(this, gate, user);
    }
  }

  private static void show(ReportCommand out, Gafaelfawr gate, Username user) {
    Person person = gate.people().get(OPERATOR, user);
    Map<GroupName, Optional<Instant>> groups = gate.people().memberships(OPERATOR, user);
    var rows = new ArrayList<List<String>>();
    rows.add(List.of("username", person.username().value()));
    person.names().others().forEach(name -> rows.add(List.of("also", name.value())));
    person.names().former().forEach(name -> rows.add(List.of("formerly", name.value())));
    person.contact().name().ifPresent(name -> rows.add(List.of("name", name)));
    person.contact().email().ifPresent(email -> rows.add(List.of("email", email)));
    rows.add(List.of("first login", time(person.firstLogin())));
    rows.add(List.of("last login", time(person.lastLogin())));
    person.identities().forEach(account -> rows.add(List.of("identity", identity(account))));
    groups.forEach((name, end) -> rows.add(List.of("group", name + Terminal.until(end))));
    out.report(PeopleViews.person(person, groups), Terminal.table(rows));
  }

  private void requests(Gafaelfawr gate) {
    if (!gate.accessRequests().isEnabled()) {
      cli().err.println("Warning: new requests are kept only with accessRequests: true.");
    }
    list(
        all(gate.accessRequests().list(OPERATOR)),
        PeopleViews::applicant,
        List.of("USERNAME", "NAME", "EMAIL", "ASKED", "IDENTITY"),
        request ->
            List.of(
                request.username().value(),
                request.contact().name().orElse("-"),
                request.contact().email().orElse("-"),
                request.time().toString(),
                request.identity().map(PeopleCommand::identity).orElse("-")));
  }

  private void logins(Gafaelfawr gate) {
    if (limit < 1 || limit > History.MAX_PAGE) {
      throw misuse("--limit is from 1 to " + History.MAX_PAGE + ".");
    }
    History<LoginEvent> logins =
        words.isEmpty()
            ? gate.people().logins(OPERATOR, HistoryFilter.ALL, Optional.empty())
            : gate.people()
                .loginsOf(OPERATOR, gate.usernames().parse(words.get(0)), HistoryFilter.ALL);
    list(
        logins.page(Optional.empty(), limit).entries(),
        PeopleViews::login,
        List.of("TIME", "USERNAME", "OUTCOME", "ADDRESS", "IDENTITY", "BROWSER"),
        login ->
            List.of(
                login.time().toString(),
                login.username().value(),
                Text.lower(login.outcome()),
                login.visitor().address().map(InetAddresses::toAddrString).orElse("-"),
                login.identity().map(PeopleCommand::identity).orElse("-"),
                login.visitor().userAgent().orElse("-")));
  }

  private static <T> List<T> all(History<T> history) {
    var entries = new ArrayList<T>();
    history.forEach(entries::add);
    return entries;
  }

  private static String identity(Binding account) {
    return account.subject() + " at " + account.provider();
  }

  private static String time(Optional<Instant> time) {
    return time.map(Instant::toString).orElse("never");
  }

  @Command(
      name = "rename-user",
      description =
          "Give a person a new username. They keep their UID and groups, and lose their tokens.")
  static final class Rename extends ReportCommand {
    @Parameters(
        index = "0",
        paramLabel = "USERNAME",
        description = "The present name, which stays taken.")
    @Nullable Username from;

    @Parameters(index = "1", paramLabel = "NEW", description = "An unused name.")
    @Nullable Username to;

    @Override
    void run() {
      withExistingSite(
          site -> {
            Person person =
                site.gate().people().rename(OPERATOR, requireNonNull(from), requireNonNull(to));
            show(this, site.gate(), person.username());
          });
    }
  }
}
