package io.gafaelfawr.site;

/** The settings cannot be used. The message lists every problem, and holds no secret. */
public final class ConfigException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ConfigException(String message) {
    super(message);
  }
}
