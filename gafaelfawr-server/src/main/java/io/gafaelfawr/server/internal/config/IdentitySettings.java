package io.gafaelfawr.server.internal.config;

import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.server.internal.input.Input;
import java.util.Optional;
import java.util.function.Function;

/**
 * Where people log in, and where their metadata comes from.
 *
 * @param provider makes the provider, given the site's base URL
 * @param allocateIds whether UIDs and GIDs are allocated in the SQL database
 */
public record IdentitySettings(
    Optional<Function<WebUrl, LoginProvider>> provider, boolean allocateIds) {
  static IdentitySettings read(
      Input root, Environment env, GafaelfawrBuilder gate, boolean standalone) {
    Optional<Function<WebUrl, LoginProvider>> github =
        Blocks.ifSet(
            root.at("github"), "clientId", (block, id) -> ProviderSettings.github(block, id, env));
    Input allocate = root.at("allocateIds");
    boolean allocateIds = allocate.flag(standalone && github.isEmpty());
    if (github.isPresent() && allocateIds) {
      allocate.reject("GitHub supplies UIDs and GIDs itself");
    }
    return new IdentitySettings(github, allocateIds);
  }
}
