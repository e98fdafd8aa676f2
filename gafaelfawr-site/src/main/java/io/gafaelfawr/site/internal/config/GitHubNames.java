package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.user.GitHubTeam;
import java.util.List;
import java.util.Optional;

/** Reads the settings that name GitHub's organizations and teams. */
final class GitHubNames {
  private GitHubNames() {}

  /** Returns the organizations whose teams count, or none if those of all do. */
  static List<String> organizations(Input block) {
    Input setting = block.at("organizations");
    if (setting.isList() && setting.items().isEmpty()) {
      setting.reject("must name an organization; without this setting, the teams of all count");
    } else if (setting.isNull()) {
      // This is what is left when each item has been made a comment.
      setting.warn("names none, so the teams of every organization count");
    }
    return setting.list(
        login -> {
          checkArgument(
              login.matches("\\w[\\w.-]*"),
              "must be one organization's name as it is in its URL, such as my-org");
          return login;
        });
  }

  /** Reads <code>{github: {organization, team}}</code>. */
  static Optional<GitHubTeam> team(Input group, List<String> organizations) {
    Input github = group.at("github").required();
    Optional<String> organization = github.at("organization").required().text();
    Optional<String> slug = github.at("team").required().text();
    if (organization.isEmpty() || slug.isEmpty()) {
      return Optional.empty();
    }
    if (!organizations.isEmpty()
        && organizations.stream().noneMatch(organization.get()::equalsIgnoreCase)) {
      group.warn("admits nobody, since github.organizations lacks " + organization.get());
    }
    var team = new GitHubTeam(organization.get(), slug.get());
    return group.attempt(team::groupName).map(unused -> team);
  }
}
