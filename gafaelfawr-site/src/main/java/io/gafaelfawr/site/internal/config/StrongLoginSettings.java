package io.gafaelfawr.site.internal.config;

import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads {@code oidc.strongLogin}. */
final class StrongLoginSettings {
  private StrongLoginSettings() {}

  static void read(Input oidc, GafaelfawrBuilder gate, Set<Scope> known) {
    Blocks.ifSet(oidc, "clientId", (on, unused) -> on.at("strongLogin"))
        .flatMap(block -> rule(block, known))
        .ifPresent(gate::strongLogin);
  }

  /** A misspelt scope is an error, since passing over it would leave the real one unguarded. */
  private static Optional<StrongLogin> rule(Input block, Set<Scope> known) {
    List<Scope> scopes = block.at("scopes").list(name -> PolicySettings.knownScope(name, known));
    List<String> methods = block.at("amr").list(name -> Text.label("a method", name));
    return block.isSet()
        ? block.attempt(() -> new StrongLogin(Scopes.copyOf(scopes), Set.copyOf(methods)))
        : Optional.empty();
  }
}
