package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Makes a token on the operator's authority. */
@Command(
    name = "create-token",
    description = "Print a new token: a service token for a bot, else a user token.")
final class CreateTokenCommand extends SiteCommand {
  @Parameters(paramLabel = "USERNAME", description = "The owner. A bot's name begins with bot-.")
  @Nullable Username username;

  @Option(
      names = "--scope",
      paramLabel = "SCOPE",
      split = ",",
      description = "A scope to grant. May be repeated.")
  List<Scope> scopes = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "A user token's name (default: the time).")
  Optional<String> name = Optional.empty();

  @Option(
      names = "--lifetime",
      paramLabel = "DURATION",
      description = "Such as 30d or 12h (default: no end).")
  Optional<Duration> lifetime = Optional.empty();

  @Option(
      names = "--uid",
      paramLabel = "UID",
      description = "A UID to fix in the token (default: look it up).")
  Optional<Long> uid = Optional.empty();

  @Override
  void run() {
    Username owner = requireNonNull(username);
    NewToken request =
        (owner.isBot() && name.isEmpty()
                ? NewToken.service(owner, Scopes.copyOf(scopes))
                : NewToken.user(
                    owner,
                    name.orElse("command line " + Instant.now().truncatedTo(ChronoUnit.MILLIS)),
                    Scopes.copyOf(scopes)))
            .withMetadata(uid.map(UserMetadata.NONE::withUid).orElse(UserMetadata.NONE));
    Settings settings = settings();
    checkScopes(settings, scopes);
    // The extra second keeps the shortest lifetime from falling short on its way.
    withSite(
        settings,
        site ->
            cli()
                .out
                .println(
                    site.gate()
                        .tokens()
                        .create(
                            Caller.internal(),
                            lifetime
                                .map(
                                    life ->
                                        request.expiring(Instant.now().plus(life).plusSeconds(1)))
                                .orElse(request))
                        .reveal()));
  }
}
