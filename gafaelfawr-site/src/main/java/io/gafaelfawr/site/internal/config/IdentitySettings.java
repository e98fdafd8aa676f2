package io.gafaelfawr.site.internal.config;

import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.firestore.FirestoreAllocator;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.ldap.LdapDirectory;
import io.gafaelfawr.login.LoginProvider;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Where people log in, and where their metadata comes from.
 *
 * @param provider makes the provider, given the site's base URL
 * @param allocateIds whether UIDs and GIDs are allocated in the SQL database
 */
public record IdentitySettings(
    Optional<Function<WebUrl, LoginProvider>> provider,
    Optional<Supplier<LdapDirectory>> directory,
    Optional<Firestore> firestore,
    boolean allocateIds) {
  /** A Firestore project, and the address of an emulator that stands in for Google. */
  public record Firestore(String project, Optional<String> emulator) {
    public FirestoreAllocator connect() {
      return emulator.isPresent()
          ? FirestoreAllocator.connectToEmulator(project, emulator.get())
          : FirestoreAllocator.connect(project);
    }
  }

  static IdentitySettings read(
      Input root, Environment env, GafaelfawrBuilder gate, boolean standalone) {
    Optional<Firestore> firestore =
        Blocks.ifSet(
            root.at("firestore"),
            "project",
            (block, project) -> new Firestore(project, env.plain("FIRESTORE_EMULATOR_HOST")));
    firestore.ifPresent(unused -> Artifact.FIRESTORE.serves(root.at("firestore")));
    Input allocate = root.at("allocateIds");
    boolean allocator = firestore.isPresent() || allocate.flag(false);
    Optional<Supplier<LdapDirectory>> directory =
        Blocks.ifSet(
            root.at("ldap"),
            "url",
            (block, url) -> DirectorySettings.read(block, env, gate, allocator));
    var providers = new ProviderSettings(env, directory.isEmpty(), !allocator);
    Optional<Function<WebUrl, LoginProvider>> github =
        Blocks.ifSet(root.at("github"), "clientId", providers::github);
    Optional<Function<WebUrl, LoginProvider>> oidc =
        Blocks.ifSet(root.at("oidc"), "clientId", providers::oidc);
    Optional<Function<WebUrl, LoginProvider>> cilogon =
        Blocks.ifSet(root.at("cilogon"), "clientId", providers::cilogon);
    List<Function<WebUrl, LoginProvider>> chosen =
        Stream.of(github, oidc, cilogon).flatMap(Optional::stream).toList();
    if (chosen.size() > 1) {
      root.at(cilogon.isPresent() ? "cilogon" : "oidc")
          .reject("only one of github, oidc and cilogon may have a clientId");
    }
    if (github.isPresent() && (allocator || directory.isPresent())) {
      root.at("github")
          .reject(
              "GitHub supplies UIDs and groups itself, so it excludes ldap, firestore and allocateIds");
    }
    // A directory's own UIDs are never replaced unasked.
    boolean allocateIds =
        allocate.flag(standalone && chosen.isEmpty() && directory.isEmpty() && firestore.isEmpty());
    if (allocateIds && firestore.isPresent()) {
      allocate.reject("cannot be used together with firestore");
    }
    return new IdentitySettings(chosen.stream().findFirst(), directory, firestore, allocateIds);
  }
}
