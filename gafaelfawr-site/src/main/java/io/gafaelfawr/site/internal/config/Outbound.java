package io.gafaelfawr.site.internal.config;

import com.google.common.base.Ascii;
import java.net.ProxySelector;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The way out of this process, as the environment describes it to every program. */
public final class Outbound {
  private Outbound() {}

  /**
   * Sets the process's proxy and authorities, and returns a warning for each variable that cannot
   * be used. Other programs read these too, so a bad one does not stop the site.
   */
  public static List<String> install(Map<String, String> variables) {
    var env = new Environment(variables);
    var warnings = new ArrayList<String>();
    if (System.getProperty("https.proxyHost") == null) {
      use(
          env,
          "HTTPS_PROXY",
          warnings,
          url ->
              new OutboundProxy(
                      url, inEitherCase(env, "NO_PROXY").orElse(""), ProxySelector.getDefault())
                  .install());
    }
    use(
        env,
        "SSL_CERT_FILE",
        warnings,
        file -> ExtraAuthorities.parse(Environment.read(Path.of(file))).install());
    return warnings;
  }

  private static void use(
      Environment env, String variable, List<String> warnings, Consumer<String> apply) {
    try {
      inEitherCase(env, variable).ifPresent(apply);
    } catch (IllegalArgumentException e) {
      warnings.add(variable + " is ignored: " + e.getMessage());
    }
  }

  private static Optional<String> inEitherCase(Environment env, String variable) {
    return env.plain(Ascii.toLowerCase(variable)).or(() -> env.plain(variable));
  }
}
