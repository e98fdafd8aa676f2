package io.gafaelfawr.site.internal;

import io.gafaelfawr.adapters.firestore.FirestoreAllocator;
import io.gafaelfawr.adapters.ldap.LdapDirectory;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.site.internal.config.IdentitySettings;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.user.IdRange;
import java.util.Set;
import java.util.function.Consumer;

/** Tries a site's services one by one, so that one which is down hides no other. */
public final class Probes {
  private Probes() {}

  /** Reports each result as it comes. Nothing is created, changed or sent. */
  public static void run(Settings settings, Consumer<Probe> report) {
    IdentitySettings identity = settings.identity();
    settings.storage().builder().probe().forEach(report);
    identity
        .provider()
        .ifPresent(
            provider ->
                provider
                    .apply(settings.web().baseUrl().orElse(WiredSite.DEFAULT_URL))
                    .probe()
                    .forEach(report));
    identity
        .directory()
        .ifPresent(
            open -> {
              try (LdapDirectory directory = open.get()) {
                directory.probe().forEach(report);
              } catch (UnavailableException | IllegalArgumentException e) {
                report.accept(
                    new Probe("LDAP", false, e.getMessage() + ". Check the ldap settings."));
              }
            });
    identity.firestore().map(Probes::firestore).ifPresent(report);
    settings.mail().map(mail -> mail.probe().get()).ifPresent(report);
  }

  private static Probe firestore(IdentitySettings.Firestore where) {
    try (FirestoreAllocator firestore = where.connect()) {
      firestore.find(IdRange.USER, Set.of("admin"));
      return new Probe("Firestore", true, "can be read");
    } catch (UnavailableException e) {
      return new Probe(
          "Firestore",
          false,
          e.getMessage()
              + ". Check firestore.project and Google's application default credentials.");
    }
  }
}
