package io.gafaelfawr.site;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.token.Token;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A gateway in this process, which decides as a server with the same settings does. It is safe
 * between threads. It listens on no port, and leaves the process's logging, HTTP proxy and trusted
 * certificates as they are.
 */
public final class Site implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Site.class);

  private final WiredSite parts;

  private Site(WiredSite parts) {
    this.parts = parts;
  }

  /**
   * Returns the site that this file and the process's environment describe; see {@link
   * Builder#open}.
   */
  public static Site open(Path settingsFile) {
    return builder(settingsFile).open();
  }

  public static Builder builder(Path settingsFile) {
    return new Builder(settingsFile);
  }

  /** Returns the services, which {@link #close} closes. */
  public Gafaelfawr gate() {
    return parts.gate();
  }

  /** Returns the guard, with the settings' proxies, descriptions of scopes and error footer. */
  public Guard guard() {
    return parts.guard();
  }

  /** Returns the settings' bootstrap token, for an application that serves the API itself. */
  public Optional<Token> bootstrapToken() {
    return parts.settings().web().bootstrapToken();
  }

  /** Closes the services, the stores and every other connection. */
  @Override
  public void close() {
    parts.close();
  }

  /** Gives a site what the server gets from its command line and its environment. */
  public static final class Builder {
    private final Path settingsFile;
    private Map<String, String> environment = System.getenv();
    private Optional<Path> dataDir = Optional.empty();

    private Builder(Path settingsFile) {
      this.settingsFile = settingsFile;
    }

    /** Sets the variables that override the file: by default, the process's. */
    public Builder environment(Map<String, String> variables) {
      this.environment = Map.copyOf(variables);
      return this;
    }

    /** Sets a standalone site's folder, as the server's {@code --data-dir} does. */
    public Builder dataDir(Path folder) {
      this.dataDir = Optional.of(folder);
      return this;
    }

    /**
     * Opens the stores and adapters. A standalone site's data is created if there is none.
     *
     * @throws ConfigException if the settings are wrong, or need an artifact that is missing
     * @throws io.gafaelfawr.error.UnavailableException if a store cannot be used
     */
    public Site open() {
      Settings settings = Settings.load(Optional.of(settingsFile), dataDir, environment);
      settings.findings().warnings().forEach(warning -> log.warn("{}", warning));
      Optional<Path> created = settings.storage().emptyFolder();
      var site = new Site(WiredSite.embedded(settings));
      created.ifPresent(
          folder ->
              log.warn(
                  "Created a new site in {}. If you meant an existing one, set dataDir to its folder.",
                  folder));
      return site;
    }
  }
}
