package io.gafaelfawr.server.internal.site;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** What Maven recorded about this build. */
public final class Build {
  private Build() {}

  public static String version() {
    return property("version");
  }

  public static String property(String name) {
    var properties = new Properties();
    try (InputStream in =
        Resources.getResource("io/gafaelfawr/server/build.properties").openStream()) {
      properties.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return requireNonNull(properties.getProperty(name));
  }
}
