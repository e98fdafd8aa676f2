package io.gafaelfawr.adapters.github;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GitHubTeam;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.kohsuke.github.GHEmail;
import org.kohsuke.github.GHException;
import org.kohsuke.github.GHMyself;
import org.kohsuke.github.GHTeam;
import org.kohsuke.github.GitHub;
import org.kohsuke.github.GitHubBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads an account, its email addresses and its teams. */
final class AccountReader {
  private static final Logger log = LoggerFactory.getLogger(AccountReader.class);

  private final Transport http;
  private final WebUrl apiUrl;

  private final Predicate<String> counts;

  AccountReader(Transport http, WebUrl apiUrl, Predicate<String> counts) {
    this.counts = counts;
    this.http = http;
    this.apiUrl = apiUrl;
  }

  /**
   * Asks for an account with no token. GitHub's API refuses that, where a wrong address has none.
   */
  Probe probe() {
    String subject = "GitHub API";
    try {
      int status =
          http.exchange(HttpRequest.newBuilder(URI.create(apiUrl.resolve("/user").toString())))
              .statusCode();
      return status == 200 || status == 401 || status == 403
          ? new Probe(subject, true, "answers at " + apiUrl)
          : new Probe(
              subject, false, apiUrl + " answers with status " + status + ". Check github.apiUrl");
    } catch (UnavailableException | IllegalArgumentException e) {
      return new Probe(
          subject, false, e.getMessage() + ". Check github.apiUrl" + Transport.WAY_OUT);
    }
  }

  Identity read(Secret accessToken) {
    try {
      GitHub gitHub =
          new GitHubBuilder()
              .withEndpoint(apiUrl.toString())
              .withConnector(http)
              .withAuthorizationProvider(() -> "Bearer " + accessToken.reveal())
              .build();
      GHMyself account = gitHub.getMyself();
      String username = Ascii.toLowerCase(account.getLogin());
      var uid = new Uid(account.getId());
      var groups = new ArrayList<Group>();
      var foreign = new HashSet<String>();
      var teams = new LinkedHashMap<GitHubTeam, Gid>();
      for (var organization : Maps.filterKeys(gitHub.getMyTeams(), counts::test).entrySet()) {
        for (GHTeam team : organization.getValue()) {
          var gid = new Gid(team.getId());
          try {
            var named = new GitHubTeam(organization.getKey(), team.getSlug());
            groups.add(new Group(named.groupName(), gid));
            teams.put(named, gid);
          } catch (IllegalArgumentException e) {
            String name = Ascii.toLowerCase(organization.getKey()) + "-" + team.getSlug();
            log.atWarn()
                .addKeyValue("group", name)
                .log("Skipped a team whose name cannot be a group's");
            foreign.add(name);
          }
        }
      }
      GroupName.tryParse(username).ifPresent(name -> groups.add(new Group(name, uid.asGid())));
      Optional<String> email =
          account.listEmails().toList().stream()
              .filter(GHEmail::isPrimary)
              .filter(GHEmail::isVerified)
              .findFirst()
              .flatMap(primary -> Text.tidy(primary.getEmail()));
      var metadata =
          new UserMetadata(
              Text.tidy(account.getName()),
              email,
              Optional.of(uid),
              Optional.of(uid.asGid()),
              groups);
      return new Identity(
          Optional.of(username),
          metadata,
          Set.of(),
          Optional.of(accessToken),
          Optional.empty(),
          Optional.empty(),
          foreign,
          Set.of(),
          Set.of(),
          teams,
          Optional.empty(),
          email.isPresent() ? Map.of("email_verified", "true") : Map.of());
    } catch (IOException | GHException | IllegalArgumentException e) {
      throw Throwables.getRootCause(e) instanceof UnavailableException cause
          ? cause
          : Transport.failure(
              "sent an account that cannot be read ("
                  + Throwables.getRootCause(e).getClass().getSimpleName()
                  + ")");
    }
  }
}
