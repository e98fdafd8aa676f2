package io.gafaelfawr.server.internal.setup;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.people.GroupEdit;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.StorageSettings;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import java.nio.file.Path;
import java.util.Optional;

/** The managed group whose members may use a new site's application. */
public final class FirstGroup {
  /** With a capital, so that no user's private group can have the name. */
  private static final GroupName NAME = GroupName.of("Readers");

  private static final String STATE = "first-group";
  private static final String WANTED = "wanted";
  private static final String WAITING = "awaits its administrators";

  private FirstGroup() {}

  /**
   * Notes in the site's data that it is to have the group, and returns that folder. The site cannot
   * be opened yet, since its settings are not valid until the client secret is there.
   */
  public static Path order(Plan plan) {
    Path data = plan.folder().resolve("data");
    try (Storage storage =
        Storage.builder().sqlite(data.resolve(StorageSettings.FILE_NAME)).open()) {
      storage.keptSettings().put(STATE, WANTED);
    }
    return data;
  }

  /** Creates the group if {@code setup} has asked for it. One that exists is left as it is. */
  public static void create(WiredSite site) {
    if (!isAt(site, WANTED)) {
      return;
    }
    GroupEdit group =
        GroupEdit.NONE
            .withName(NAME)
            .withDescription("May use the application")
            .withScopes(Scopes.of("read:all").intersect(site.gate().knownScopes()));
    try {
      site.gate().groups().create(Caller.internal(), group, true);
    } catch (RefusedException e) {
      if (e.reason() != RefusedException.Reason.NAME_TAKEN) {
        throw e;
      }
    }
    site.storage().keptSettings().put(STATE, WAITING);
  }

  /**
   * Adds the first administrators, once, when a standalone site starts with a provider: there they
   * need a group to log in. Any sooner, a mistyped {@code --admin} or the default {@code admin}
   * would leave a membership to whoever has that name at the provider.
   */
  public static void admitAdministrators(WiredSite site) {
    Gafaelfawr gate = site.gate();
    if (site.settings().identity().provider().isPresent() && isAt(site, WAITING) && exists(gate)) {
      site.settings().initialAdmins().stream()
          .filter(admin -> !admin.isBot() && gate.admins().isAdmin(admin))
          .forEach(
              admin -> gate.groups().putMember(Caller.internal(), NAME, admin, Optional.empty()));
      site.storage().keptSettings().put(STATE, "done");
    }
  }

  private static boolean isAt(WiredSite site, String state) {
    return site.isStandalone()
        && site.storage().keptSettings().find(STATE).equals(Optional.of(state));
  }

  private static boolean exists(Gafaelfawr gate) {
    return gate.groups().list(Caller.internal()).stream()
        .anyMatch(view -> view.group().name().equals(NAME));
  }
}
