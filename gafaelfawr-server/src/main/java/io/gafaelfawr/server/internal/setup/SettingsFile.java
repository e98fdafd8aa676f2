package io.gafaelfawr.server.internal.setup;

import static java.util.stream.Collectors.joining;

import java.util.Map;

/** The text of a new site's {@code gafaelfawr.yaml}. */
final class SettingsFile {
  private SettingsFile() {}

  static String text(Plan plan) {
    String admin = Quoting.yaml(plan.admin().value());
    boolean posix =
        plan.admin().value().matches(".*[._].*")
            || plan.provider().filter(Provider.Oidc.class::isInstance).isPresent();
    return Templates.fill(
        "setup/gafaelfawr.yaml",
        Map.of(
            "URL",
            Quoting.yaml(plan.url()),
            "ADMIN",
            admin,
            "USERNAMES",
            posix ? "posix" : "strict",
            "LOGIN",
            plan.provider()
                .map(
                    provider ->
                        block(provider)
                            + "\n"
                            + Templates.fill(
                                "setup/groups.yaml", Map.of("MAPPING", mapping(provider))))
                .orElseGet(() -> Templates.read("setup/links.yaml"))
                .stripTrailing()));
  }

  private static String block(Provider provider) {
    if (provider instanceof Provider.Oidc oidc) {
      return Templates.fill(
          "setup/oidc.yaml",
          Map.of(
              "ISSUER", Quoting.yaml(oidc.issuer()),
              "CLIENT_ID", Quoting.yaml(oidc.clientId()),
              "USERNAME",
                  oidc.usernameDomain()
                      .map(domain -> "email\n  usernameDomain: " + Quoting.yaml(domain))
                      .orElse("preferred_username")));
    }
    var github = (Provider.GitHub) provider;
    String organizations =
        github.teams().stream()
            .map(team -> Quoting.yaml(team.organization()))
            .distinct()
            .collect(joining(", "));
    return Templates.fill(
        "setup/github.yaml",
        Map.of(
            "CLIENT_ID",
            Quoting.yaml(github.clientId()),
            "ORGANIZATIONS",
            organizations.isEmpty()
                ? "# organizations: [my-org]"
                : "organizations: [" + organizations + "]"));
  }

  /** Returns {@code groupMapping} for the teams that may log in, or else an example of it. */
  private static String mapping(Provider provider) {
    String example = "# groupMapping:\n#   \"read:all\":\n#     - ";
    if (!(provider instanceof Provider.GitHub github)) {
      return example + "science";
    }
    return github.teams().isEmpty()
        ? example + "github: {organization: my-org, team: science}"
        : github.teams().stream()
            .map(
                team ->
                    "\n    - github: {organization: %s, team: %s}"
                        .formatted(Quoting.yaml(team.organization()), Quoting.yaml(team.slug())))
            .collect(joining("", "groupMapping:\n  \"read:all\":", ""));
  }
}
