package io.gafaelfawr.server.internal.setup;

import static java.util.stream.Collectors.joining;

/** Makes any text one literal value in another program's language. */
public final class Quoting {
  private Quoting() {}

  public static String shell(Object value) {
    String text = value.toString();
    return text.matches("[\\w./:@+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** Braces are escaped too, since Traefik first reads its file as a Go template. */
  static String yaml(Object value) {
    return value
        .toString()
        .codePoints()
        .mapToObj(Quoting::yamlCharacter)
        .collect(joining("", "\"", "\""));
  }

  private static String yamlCharacter(int c) {
    boolean plain = c >= ' ' && c <= '~' && "\"\\{}".indexOf(c) < 0;
    return plain ? Character.toString(c) : String.format(c > 0xFFFF ? "\\U%08X" : "\\u%04X", c);
  }

  /** For a unit's program or {@code Environment}, where systemd expands only specifiers. */
  static String systemd(Object value) {
    return '"'
        + value
            .toString()
            .replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("%", "%%")
            .replace("\n", "\\n")
        + '"';
  }

  /** For an argument, where it also expands variables. */
  static String systemdArgument(Object value) {
    return systemd(value).replace("$", "$$");
  }
}
