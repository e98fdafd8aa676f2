package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.adapters.http.internal.input.Findings;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A site's checked settings. Reading them opens no connection.
 *
 * @param gate the rules, still without storage and adapters
 * @param ingressController a name, since only the operator has the Kubernetes adapter
 * @param findings the effective value of each setting
 */
public record Settings(
    GafaelfawrBuilder gate,
    WebSettings web,
    StorageSettings storage,
    IdentitySettings identity,
    Optional<OpenIdServerSettings> openId,
    ReportingSettings reporting,
    Optional<MailSettings> mail,
    List<Username> initialAdmins,
    String logLevel,
    String ingressController,
    Findings findings) {
  private static final Path DEFAULT_FILE = Path.of("/etc/gafaelfawr/gafaelfawr.yaml");

  /** Reads the file and the environment, or throws {@link ConfigException} with every problem. */
  public static Settings load(
      Optional<Path> file, Optional<Path> dataDir, Map<String, String> variables) {
    var env = new Environment(variables);
    Optional<Path> source =
        file.or(() -> env.get("CONFIG_PATH").map(Path::of))
            .or(() -> Optional.of(DEFAULT_FILE).filter(Files::exists));
    String title =
        source
            .map(path -> "Cannot use the configuration in " + path + ":")
            .orElse("Cannot use the configuration:");
    YamlTree yaml;
    try {
      yaml = new YamlTree(source.map(Environment::read).orElse(""));
    } catch (IllegalArgumentException e) {
      throw new ConfigException(title + " " + e.getMessage());
    }
    var problems = new ArrayList<>(yaml.duplicates);
    try {
      Settings settings = read(Input.of(yaml.root), source.map(env::beside).orElse(env), dataDir);
      settings.findings.warnings().addAll(yaml.warnings);
      if (source.isPresent() && yaml.isBlank) {
        settings
            .findings
            .warnings()
            .add(source.get() + " is empty, so only the environment and the defaults apply");
      }
      if (problems.isEmpty()) {
        return settings;
      }
    } catch (InvalidInputException e) {
      problems.addAll(e.problems());
    }
    problems.sort(comparing(problem -> yaml.lineOf(problem.path()).orElse(Integer.MAX_VALUE)));
    throw new ConfigException(
        problems.stream()
            .map(
                problem ->
                    yaml.lineOf(problem.path()).map(line -> "line " + line + ": ").orElse("")
                        + problem.place()
                        + ": "
                        + problem.message())
            .collect(joining("\n  ", title + "\n  ", "")));
  }

  private static Settings read(Input root, Environment env, Optional<Path> dataDir) {
    GafaelfawrBuilder gate = Gafaelfawr.builder();
    // First, since other settings hold usernames.
    gate.usernames(
        root.at("usernames").as(text -> Text.constant(UsernamePolicy.class, text), "strict"));
    StorageSettings storage = StorageSettings.read(root, env, dataDir);
    WebSettings web = WebSettings.read(root, env, gate, storage.dataDir().isPresent());
    PolicySettings.read(root, gate, web.knownScopes().keySet());
    IdentitySettings identity =
        IdentitySettings.read(root, env, gate, storage.dataDir().isPresent());
    StrongLoginSettings.read(root.at("oidc"), gate, web.knownScopes().keySet());
    List<Username> admins =
        root.at("initialAdmins")
            .names(name -> gate.usernames().parse(name.toLowerCase(Locale.ROOT)));
    if (admins.isEmpty() && storage.dataDir().isPresent() && identity.provider().isEmpty()) {
      admins = List.of(Username.of("admin"));
    }
    String logLevel = root.at("logLevel").as(Settings::logLevel, "INFO");
    // The reference's Helm chart passes on these, which are its own.
    root.at("internalDatabase");
    root.at("updateSchema");
    Optional<OpenIdServerSettings> openId =
        Blocks.ifEnabled(
            root.at("oidcServer"),
            block ->
                Optional.of(
                    OpenIdServerSettings.read(
                        block, env, web.knownScopes().keySet(), storage.dataDir().isPresent())));
    ReportingSettings reporting = ReportingSettings.read(root, env);
    Optional<MailSettings> mail = MailSettings.read(root.at("mail"), env);
    String controller =
        root.at("kubernetes").at("controller").as(Settings::controller, "ingress-nginx");
    root.findings().rejectUnknownKeys();
    root.findings().check();
    return new Settings(
        gate,
        web,
        storage,
        identity,
        openId,
        reporting,
        mail,
        admins,
        logLevel,
        controller,
        root.findings());
  }

  private static String controller(String text) {
    checkArgument(
        Set.of("ingress-nginx", "traefik").contains(text), "must be ingress-nginx or traefik");
    return text;
  }

  private static String logLevel(String text) {
    String level = text.toUpperCase(Locale.ROOT);
    checkArgument(
        Set.of("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL").contains(level),
        "must be DEBUG, INFO, WARNING, ERROR or CRITICAL");
    return level;
  }

  /**
   * Returns whether people sign in with passkeys: there is no provider, and the adapter is here.
   */
  public boolean usesPasskeys() {
    return identity.provider().isEmpty() && Artifact.PASSKEYS.isPresent();
  }

  /** Returns whether the site calls any service besides its stores. */
  public boolean callsOut() {
    return identity.provider().isPresent()
        || identity.directory().isPresent()
        || identity.firestore().isPresent()
        || mail.isPresent()
        || reporting.alerts().isPresent()
        || reporting.kafka().isPresent();
  }
}
