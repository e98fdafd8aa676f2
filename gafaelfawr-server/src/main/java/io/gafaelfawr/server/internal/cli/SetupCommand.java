package io.gafaelfawr.server.internal.cli;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.server.internal.setup.FirstGroup;
import io.gafaelfawr.server.internal.setup.Launch;
import io.gafaelfawr.server.internal.setup.Origin;
import io.gafaelfawr.server.internal.setup.Plan;
import io.gafaelfawr.server.internal.setup.Provider;
import io.gafaelfawr.server.internal.setup.Proxy;
import io.gafaelfawr.server.internal.setup.SiteFolder;
import io.gafaelfawr.server.internal.setup.Tls;
import io.gafaelfawr.user.GitHubTeam;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Gathers what a new site needs from flags and the terminal, and has it written. */
@Command(
    name = "setup",
    description = "Write a whole site: its settings, a proxy's configuration and a systemd unit.",
    footer =
        "%nOn a terminal it asks for what is missing. With no provider, people sign in by invitations and passkeys.",
    sortOptions = false)
final class SetupCommand extends BaseCommand {
  @Parameters(paramLabel = "DIR", arity = "0..1", description = "The folder to write into.")
  Optional<String> folder = Optional.empty();

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The address that browsers use, where the proxy listens.")
  Optional<String> url = Optional.empty();

  @Option(
      names = "--app",
      paramLabel = "URL",
      description = "Where the proxy reaches the application.")
  Optional<String> app = Optional.empty();

  @Option(names = "--proxy", paramLabel = "PROXY", description = "caddy, nginx or traefik.")
  Optional<String> proxy = Optional.empty();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port for Gafaelfawr itself (default 8080).")
  int port = 8080;

  @Option(
      names = "--decision-port",
      paramLabel = "PORT",
      description =
          "A second port, such as 8081, for the proxy's questions alone. When setup asks you questions, it takes the one after --port.")
  Optional<Integer> decisionPort = Optional.empty();

  @Option(
      names = "--admin",
      paramLabel = "USER",
      description = "The first administrator (default admin; required with a provider).")
  Optional<String> admin = Optional.empty();

  @Option(
      names = "--github-client-id",
      paramLabel = "ID",
      description = "Log in at GitHub, with this OAuth app.")
  Optional<String> githubClientId = Optional.empty();

  @Option(
      names = "--github-team",
      paramLabel = "ORG/TEAM",
      description = "Admit this team, and count only its organization's teams. May be repeated.")
  List<String> githubTeams = new ArrayList<>();

  @Option(
      names = "--oidc-issuer",
      paramLabel = "URL",
      description = "Log in at this OpenID Connect issuer.")
  Optional<String> oidcIssuer = Optional.empty();

  @Option(
      names = "--oidc-client-id",
      paramLabel = "ID",
      description = "The site's client ID at that issuer.")
  Optional<String> oidcClientId = Optional.empty();

  @Option(
      names = "--username-domain",
      paramLabel = "DOMAIN",
      description = "Take usernames from that issuer's email addresses at this domain.")
  Optional<String> usernameDomain = Optional.empty();

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "The certificate chain for an https URL, in PEM.")
  Optional<String> tlsCert = Optional.empty();

  @Option(names = "--tls-key", paramLabel = "FILE", description = "The file of its private key.")
  Optional<String> tlsKey = Optional.empty();

  @Option(
      names = "--email",
      paramLabel = "ADDRESS",
      description = "Your address, for the authority that issues an automatic certificate.")
  Optional<String> email = Optional.empty();

  @Option(
      names = "--force",
      description = "Replace files that exist. The data and the client secret are kept.")
  boolean force;

  @Spec @Nullable CommandSpec command;

  private final Questions questions = new Questions();

  @Override
  void run() {
    Plan plan;
    try {
      plan = plan();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(requireNonNull(command).commandLine(), e.getMessage(), e);
    }
    String program = System.getProperty("gafaelfawr.command", "gafaelfawr");
    var launch =
        new Launch(
            program.contains("/") ? path(program).toString() : program,
            System.getProperty("user.name"),
            Optional.ofNullable(cli().environment.get("JAVA_HOME"))
                .filter(home -> !home.isEmpty()));
    try {
      write(new SiteFolder(plan, launch));
    } catch (IOException e) {
      throw new CommandFailedException(
          "Cannot write " + e.getMessage() + " (" + e.getClass().getSimpleName() + ")");
    }
    cli().out.println("The site's data is in " + FirstGroup.order(plan));
    cli().out.print("\n" + launch.instructions(plan));
  }

  private void write(SiteFolder site) throws IOException {
    List<Path> existing = site.existing();
    String names =
        existing.stream()
            .map(Path::toString)
            .collect(joining("\n  ", "These exist already:\n  ", "\n"));
    if (!existing.isEmpty() && !force && !questions.confirm(names + "Replace them?")) {
      throw new CommandFailedException(
          names + "Nothing was written. Choose another folder, or add --force to replace them.");
    }
    site.write(!existing.isEmpty()).forEach(file -> cli().out.println("Wrote " + file));
    if (site.lacksSecret()) {
      String secret =
          questions.askHidden("The client secret (not shown; leave it empty to add it later)");
      cli()
          .out
          .println(
              "Wrote "
                  + site.writeSecret(secret)
                  + (secret.isEmpty() ? " (empty: put the client secret in it)" : ""));
    }
  }

  private Plan plan() {
    // Someone who gave all that is required is not asked about what is optional.
    boolean guided = folder.isEmpty() || url.isEmpty() || app.isEmpty() || proxy.isEmpty();
    Path home =
        questions.need("DIR", folder, "The folder to write the site into", SetupCommand::folder);
    Origin site =
        questions.need(
            "--url",
            url,
            "The address that browsers will use, such as http://localhost:8000",
            Origin::parse);
    Origin application =
        questions.need(
            "--app",
            app,
            "The application's own address, such as http://127.0.0.1:3000",
            Origin::parse);
    Proxy kind =
        questions.need(
            "--proxy",
            proxy,
            "The proxy: caddy, nginx or traefik",
            text -> Text.constant(Proxy.class, text.toLowerCase(Locale.ROOT)));
    Tls tls = tls(kind, site);
    Optional<Provider> provider = provider(guided);
    Username first =
        questions.need(
            "--admin",
            provider.isEmpty() ? admin.or(() -> Optional.of("admin")) : admin,
            "The first administrator's username at the provider",
            name -> UsernamePolicy.POSIX.parse(name.toLowerCase(Locale.ROOT)));
    // A person starts the site as told. A script that goes on to "run --port" would admit nobody.
    Optional<Integer> second =
        decisionPort.or(
            () ->
                IntStream.rangeClosed(port + 1, port + 3)
                    .boxed()
                    .filter(
                        next ->
                            guided
                                && questions.canAsk()
                                && next != site.port()
                                && next != application.port())
                    .findFirst());
    return new Plan(home, site, application, kind, port, second, tls, provider, first);
  }

  private Tls tls(Proxy kind, Origin site) {
    boolean given = tlsCert.isPresent() || tlsKey.isPresent();
    if (!given && Plan.getsOwnCertificate(kind, site)) {
      return new Tls.Automatic(
          kind == Proxy.TRAEFIK
              ? questions.need(
                  "--email",
                  email,
                  "Your email address, for the certificate authority",
                  Function.identity())
              : email.orElse(""));
    }
    checkArgument(
        email.isEmpty(),
        "--email is only for an automatic certificate, which Caddy and Traefik get for a public name on port 443");
    if (!given && !site.secure()) {
      return new Tls.None();
    }
    return new Tls.Own(
        questions.need(
            "--tls-cert",
            tlsCert,
            "The certificate's PEM file (only Caddy and Traefik get their own, for a public name on port 443)",
            SetupCommand::path),
        questions.need(
            "--tls-key", tlsKey, "The PEM file of the certificate's key", SetupCommand::path));
  }

  private enum Login {
    LINKS,
    GITHUB,
    OIDC
  }

  private Optional<Provider> provider(boolean guided) {
    boolean oidc = oidcIssuer.isPresent() || oidcClientId.isPresent() || usernameDomain.isPresent();
    boolean github = githubClientId.isPresent() || !githubTeams.isEmpty();
    checkArgument(
        !oidc || !github,
        "A site has one provider: give the flags for GitHub or for OpenID Connect");
    Login login = oidc ? Login.OIDC : github ? Login.GITHUB : Login.LINKS;
    if (login == Login.LINKS && guided && questions.canAsk()) {
      login =
          questions.need(
              "A way to log in",
              Optional.empty(),
              "How people log in: links (and then passkeys), github or oidc [links]",
              text ->
                  text.isEmpty()
                      ? Login.LINKS
                      : Text.constant(Login.class, text.toLowerCase(Locale.ROOT)));
    }
    List<GitHubTeam> teams = githubTeams.stream().map(Provider.GitHub::team).toList();
    return switch (login) {
      case LINKS -> Optional.empty();
      case GITHUB ->
          Optional.of(
              questions.need(
                  "--github-client-id",
                  githubClientId,
                  "The OAuth app's client ID",
                  id -> new Provider.GitHub(id, teams)));
      case OIDC ->
          Optional.of(
              new Provider.Oidc(
                  questions.need("--oidc-issuer", oidcIssuer, "The issuer's URL", WebUrl::parse),
                  questions.need(
                      "--oidc-client-id",
                      oidcClientId,
                      "The site's client ID at the issuer",
                      Function.identity()),
                  usernameDomain));
    };
  }

  private static Path folder(String text) {
    Path path = path(text);
    checkArgument(Files.isDirectory(path) || !Files.exists(path), "%s is not a folder", path);
    return path;
  }

  /** No shell has expanded a tilde in an answer to a question. */
  private static Path path(String text) {
    checkArgument(!text.isEmpty(), "must not be empty");
    return Path.of(
            text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text)
        .toAbsolutePath()
        .normalize();
  }
}
