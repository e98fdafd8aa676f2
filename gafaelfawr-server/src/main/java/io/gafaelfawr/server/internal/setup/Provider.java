package io.gafaelfawr.server.internal.setup;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.user.GitHubTeam;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The service at which the new site's people log in. */
public sealed interface Provider {
  /** Returns what the names of this provider's variables begin with. */
  String variablePrefix();

  /**
   * An OAuth app at GitHub.
   *
   * @param teams those whose members may log in
   */
  record GitHub(String clientId, List<GitHubTeam> teams) implements Provider {
    public GitHub {
      checkClientId(clientId);
    }

    /** Reads a team as GitHub writes it in a mention, with or without the {@code @}. */
    public static GitHubTeam team(String text) {
      Matcher team = Pattern.compile("@?([a-zA-Z0-9][\\w-]*)/([\\w.-]+)").matcher(text);
      checkArgument(
          team.matches(), "--github-team looks like my-org/science, as in the team's URL");
      return new GitHubTeam(team.group(1), team.group(2).toLowerCase(Locale.ROOT));
    }

    @Override
    public String variablePrefix() {
      return "GAFAELFAWR_GITHUB";
    }
  }

  /**
   * A client of an OpenID Connect issuer.
   *
   * @param usernameDomain present if usernames come from email addresses at this domain
   */
  record Oidc(WebUrl issuer, String clientId, Optional<String> usernameDomain) implements Provider {
    public Oidc {
      checkClientId(clientId);
      checkArgument(
          issuer.toString().matches("([\\w.~:/@+,=\\[\\]-]|%\\p{XDigit}{2})+"),
          "--oidc-issuer must be a plain URL, with no query or fragment");
      checkArgument(
          usernameDomain.stream()
              .allMatch(domain -> domain.matches("[a-zA-Z0-9-]+(\\.[a-zA-Z0-9-]+)+")),
          "--username-domain looks like example.org");
    }

    @Override
    public String variablePrefix() {
      return "GAFAELFAWR_OIDC";
    }
  }

  private static void checkClientId(String clientId) {
    checkArgument(!clientId.isBlank(), "The client ID must not be empty");
  }
}
