package io.gafaelfawr.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteStreams;
import io.gafaelfawr.access.AccessRequest;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.token.Token;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Answers "why is this token refused?". */
@Command(
    name = "check-access",
    description =
        "Read a token on standard input, and say which step of a rule would refuse it. Spends no quota and makes no token.")
final class CheckAccessCommand extends SiteCommand {
  private static final int MAX_INPUT = 1024;

  @Option(
      names = "--rule",
      paramLabel = "QUERY",
      description =
          "The rule as a proxy states it, such as 'scope=read:all' (default: any valid token).")
  String query = "";

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The URL that the client asks for. Only user_domain looks at it.")
  String url = "";

  @Override
  void run() throws IOException {
    Settings settings = existingSettings();
    // The rule may have been copied from a proxy's configuration with the address before it.
    AccessRule rule =
        Guard.parseRule(query.replaceFirst("^[^?=]*\\?", ""), settings.gate().usernames());
    Suggestions.unknownScopes(rule.scopes(), settings.web().knownScopes().keySet())
        .ifPresent(complaint -> cli().err.println("Warning: " + complaint));
    Token token = readToken();
    var request =
        new AccessRequest(
            Optional.of(Credentials.of(token)), Optional.empty(), url, Optional.empty());
    withSite(
        settings,
        site -> {
          var report =
              new AccessReport(site, token.key(), rule, site.gate().access().dryRun(request, rule));
          cli().out.print(report.table());
          report
              .refusingStep()
              .ifPresent(
                  step -> {
                    throw new CommandFailedException(
                        "The request would be refused, at the step \"" + step + "\".");
                  });
          cli().err.println("The request would pass.");
        });
  }

  /** One line is enough, so that a person who pastes the token need not end the input. */
  private Token readToken() throws IOException {
    if (Boolean.getBoolean("gafaelfawr.terminal") && cli().in.available() == 0) {
      cli().err.println("Waiting for a token on standard input.");
    }
    String line =
        new BufferedReader(new InputStreamReader(ByteStreams.limit(cli().in, MAX_INPUT), UTF_8))
            .readLine();
    return Optional.ofNullable(line)
        .map(text -> text.strip().replaceFirst("(?i)^bearer +", ""))
        .flatMap(Token::tryParse)
        .orElseThrow(
            () ->
                new CommandFailedException(
                    "Standard input holds no token. One looks like gt-<22 characters>.<22 characters>."));
  }
}
