package io.gafaelfawr.site.internal;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.storage.KeptSettings;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives a site its first administrators. A standalone site with no provider has {@code admin}, a
 * name that must not fall to whoever has it at a provider later.
 */
record FirstAdmins(Gafaelfawr gate, Storage storage, Settings settings) {
  private static final Username DEFAULT = Username.of("admin");
  private static final String SIGN_IN = "sign-in";
  private static final Logger log = LoggerFactory.getLogger(FirstAdmins.class);

  /**
   * Adds the first administrators where there are none.
   *
   * @param serving whether this is the server. A command that was not given the settings file must
   *     not take the site for one with no provider.
   */
  void appoint(boolean serving) {
    if (settings.storage().dataDir().isPresent()) {
      KeptSettings kept = storage.keptSettings();
      boolean hadProvider = hadProvider();
      boolean hasProvider = settings.identity().provider().isPresent();
      if (hasProvider && !hadProvider) {
        retireDefault();
        kept.put(SIGN_IN, "provider");
      } else if (hadProvider && !hasProvider) {
        if (!serving) {
          return;
        }
        kept.put(SIGN_IN, "links");
      }
    }
    gate.admins().addInitial(settings.initialAdmins());
  }

  /**
   * Changes nothing, since the server may be running on other settings. It fails where that would
   * make an administrator of whoever is {@code admin} at the provider.
   */
  void leaveToServer() {
    if (settings.identity().provider().isPresent() && !hadProvider() && isDefaultInOffice()) {
      throw new ConfigException(
          "The settings have a login provider, but the site's data still has the administrator \"admin\" from before it. Restart the server with these settings, or run \"gafaelfawr init\" with them.");
    }
  }

  private boolean hadProvider() {
    return storage.keptSettings().find(SIGN_IN).equals(Optional.of("provider"));
  }

  private boolean isDefaultInOffice() {
    return gate.admins().isAdmin(DEFAULT)
        && !settings.initialAdmins().contains(DEFAULT)
        && !wasAppointed();
  }

  private void retireDefault() {
    if (!isDefaultInOffice()) {
      return;
    }
    Caller program = Caller.internal();
    gate.tokens().list(program, DEFAULT).stream()
        .map(TokenInfo::summary)
        .filter(token -> token.grant().scopes().contains(Scope.ADMIN_TOKEN))
        // A parent takes its children with it.
        .filter(token -> gate.tokens().find(program, token.key()).isPresent())
        .forEach(token -> gate.tokens().revoke(program, DEFAULT, token.key()));
    gate.admins().replace(DEFAULT, settings.initialAdmins());
    log.atWarn()
        .addKeyValue("administrators", gate.admins().list(program).toString())
        .log(
            "The site now has a login provider, so admin is no longer an administrator. \"gafaelfawr admins add USERNAME\" adds one");
  }

  /** Returns whether somebody chose to make {@code admin} an administrator. */
  private boolean wasAppointed() {
    return storage
        .adminEvents()
        .read(HistoryFilter.ALL.username(DEFAULT), Optional.empty(), 1000)
        .stream()
        .anyMatch(row -> row.entry().action() == AdminEvent.Action.ADD_ADMIN);
  }
}
