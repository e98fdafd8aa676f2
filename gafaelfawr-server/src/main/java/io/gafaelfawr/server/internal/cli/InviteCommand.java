package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Adds a person, puts them in groups, and makes their invitation. */
@Command(
    name = "invite",
    description =
        "Add a person, and print a link that signs them in once within a week. For a site with no login provider.")
final class InviteCommand extends ReportCommand {
  @Parameters(paramLabel = "USERNAME", description = "Whom to invite.")
  @Nullable Username username;

  @Option(
      names = "--group",
      paramLabel = "GROUP",
      split = ",",
      description = "A managed group to put them in. May be repeated.")
  List<GroupName> groups = new ArrayList<>();

  @Option(
      names = "--scope",
      paramLabel = "SCOPE",
      split = ",",
      description = "A scope for that one session, whatever their groups. May be repeated.")
  List<Scope> scopes = new ArrayList<>();

  @Mixin ContactOptions contact = new ContactOptions();

  @Override
  void run() {
    Settings settings = existingSettings();
    checkScopes(settings, scopes);
    withSite(settings, site -> invite(site, requireNonNull(username)));
  }

  private void invite(WiredSite site, Username user) {
    Gafaelfawr gate = site.gate();
    Caller operator = Caller.internal();
    // Whatever can refuse comes before the first change.
    if (!gate.signInLinks().isEnabled()) {
      throw new CommandFailedException(
          "People log in at this site's provider, and need no link. Admit them with \"gafaelfawr groups add GROUP %s\"."
              .formatted(user));
    }
    gate.accounts().requireUsable(user);
    groups.forEach(group -> gate.groups().get(operator, group));
    contact.apply(gate.people(), user);
    // A second invitation must not lift a membership's expiry.
    Set<GroupName> held = gate.people().memberships(operator, user).keySet();
    groups.stream()
        .filter(group -> !held.contains(group))
        .forEach(group -> gate.groups().putMember(operator, group, user, Optional.empty()));
    WebUrl link = site.guard().invitation(user, Scopes.copyOf(scopes));
    report(
        Json.object()
            .put("url", link.toString())
            .put("expires_in", LoginService.INVITATION_LIFETIME.toSeconds()),
        link + "\n");
    PasskeyAddress.advice(site, link).ifPresent(cli().err::println);
    if (gate.mail().isPresent()) {
      cli()
          .err
          .println(
              gate.people()
                  .get(operator, user)
                  .contact()
                  .email()
                  .map(to -> "The running server will also mail it to " + Terminal.safe(to) + ".")
                  .orElse("To have an invitation mailed, give --email."));
    }
  }
}
