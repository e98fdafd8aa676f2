package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.base.CharMatcher;
import io.gafaelfawr.adapters.http.internal.input.Decoding;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.internal.Spelling;
import io.gafaelfawr.secret.Secret;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The variables that override settings. An empty variable counts as unset. */
final class Environment {
  private static final String PREFIX = "GAFAELFAWR_";
  private static final int MAX_FILE = 1 << 20;

  private final Map<String, String> variables;

  private final Path folder;

  Environment(Map<String, String> variables) {
    this(variables, Path.of(""));
  }

  private Environment(Map<String, String> variables, Path folder) {
    this.variables = variables;
    this.folder = folder;
  }

  /** Returns these variables, for reading the settings in this file. */
  Environment beside(Path file) {
    return new Environment(variables, file.resolveSibling(""));
  }

  /** Returns the path that a setting names, which is relative to the file that holds it. */
  Path path(String setting) {
    checkArgument(!setting.isBlank(), "must not be empty");
    return folder.resolve(setting);
  }

  Optional<String> get(String name) {
    return plain(PREFIX + name);
  }

  Optional<String> plain(String variable) {
    return Optional.ofNullable(variables.get(variable)).filter(value -> !value.isEmpty());
  }

  /** Returns a setting, replaced by {@code GAFAELFAWR_<name>} if that is set. */
  Input over(Input setting, String name) {
    return overPlain(setting, PREFIX + name);
  }

  /** Returns a setting as {@link #over} does, with a problem that names both ways to give it. */
  Input required(Input setting, String name) {
    return requiredPlain(setting, PREFIX + name);
  }

  /** Returns a setting as {@link #required} does, for a variable that has no prefix. */
  Input requiredPlain(Input setting, String variable) {
    Input value = overPlain(setting, variable);
    if (!value.isSet()) {
      value.reject("missing", "is required; set it here or in " + variable);
    }
    return value;
  }

  /**
   * Returns a setting, replaced by a variable or by the file that {@code <variable>_FILE} names.
   */
  Input overPlain(Input setting, String variable) {
    String direct = variables.getOrDefault(variable, "");
    String file = variables.getOrDefault(variable + "_FILE", "");
    if (!direct.isEmpty() && !file.isEmpty()) {
      setting.reject("both " + variable + " and " + variable + "_FILE are set; keep one");
    }
    if (!direct.isEmpty()) {
      return setting.replacedBy(value(direct), variable);
    }
    if (file.isEmpty()) {
      warnOfSlips(setting, variable);
      return setting;
    }
    Input fromFile = setting.replacedBy(NullNode.getInstance(), variable + "_FILE");
    return fromFile
        .attempt(() -> setting.replacedBy(value(read(Path.of(file))), variable + "_FILE"))
        .orElse(fromFile);
  }

  /** Other programs share the environment, so only a near miss of an unset variable is reported. */
  private void warnOfSlips(Input setting, String variable) {
    List<String> spellings = List.of(variable, variable + "_FILE");
    for (String name : variables.keySet()) {
      if (name.startsWith(PREFIX)
          && !spellings.contains(name)
          && (Math.abs(name.length() - variable.length()) <= 1 || name.endsWith("_FILE"))) {
        Spelling.slipFor(name, spellings)
            .ifPresent(
                meant ->
                    setting
                        .findings()
                        .warnings()
                        .add(name + " is ignored; did you mean " + meant + "?"));
      }
    }
  }

  private static JsonNode value(String text) {
    return TextNode.valueOf(withoutFinalNewline(text));
  }

  /** Editors and {@code echo} end a value with a line break that is not part of it. */
  static String withoutFinalNewline(String text) {
    return CharMatcher.anyOf("\r\n").trimTrailingFrom(text);
  }

  /** Returns a setting that is a secret, however it was given. */
  static Optional<Secret> secret(Input setting) {
    return setting.hidden(
        secret -> {
          String text = withoutFinalNewline(secret.reveal());
          checkArgument(!text.isEmpty(), "must not be empty");
          return Secret.of(text);
        });
  }

  /** Returns a file's text, or throws {@link IllegalArgumentException} with the reason. */
  static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE + 1);
      checkArgument(bytes.length <= MAX_FILE, "%s is larger than 1 MiB", file);
      return Decoding.text(bytes);
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException("there is no file " + file);
    } catch (AccessDeniedException e) {
      throw new IllegalArgumentException("cannot read " + file + ": permission denied");
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + file + ": " + e.getMessage());
    }
  }
}
