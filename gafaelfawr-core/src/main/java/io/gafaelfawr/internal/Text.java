package io.gafaelfawr.internal;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks on free text. */
public final class Text {
  private static final int MAX_LABEL = 64;
  private static final int MAX_LINE = 1024;

  private Text() {}

  /** Returns a short name, such as a token's, or throws if it is not one. */
  public static String label(String what, String text) {
    return check(what, text, MAX_LABEL);
  }

  /** Returns the UID or GID that a directory or provider wrote, if it is a number of 1 or more. */
  public static Optional<Long> id(String text) {
    return Optional.of(text.strip())
        .filter(digits -> digits.matches("0*[1-9][0-9]{0,17}"))
        .map(Long::parseLong);
  }

  /** Returns a service's name, or throws if it is not one. */
  public static String service(String name) {
    return label("a service name", name);
  }

  /** Returns a full name, an email address or a remark, or throws if it is not one. */
  public static String line(String what, String text) {
    return check(what, text, MAX_LINE);
  }

  /** Returns text from a provider or directory made fit for one line, or nothing if it is blank. */
  public static Optional<String> tidy(@Nullable String text) {
    if (text == null) {
      return Optional.empty();
    }
    var clean = new StringBuilder();
    text.codePoints().limit(MAX_LINE).forEach(c -> clean.appendCodePoint(forbidden(c) ? ' ' : c));
    return Optional.of(clean.toString().strip()).filter(s -> !s.isEmpty());
  }

  /** Returns an enum constant's name as the API and the stores spell it. */
  public static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Returns the constant that {@link #lower} spells so, or throws. */
  public static <E extends Enum<E>> E constant(Class<E> type, String name) {
    E[] constants = type.getEnumConstants();
    for (E constant : constants) {
      if (lower(constant).equals(name)) {
        return constant;
      }
    }
    throw new IllegalArgumentException(
        "must be one of " + Arrays.stream(constants).map(Text::lower).collect(joining(", ")));
  }

  private static String check(String what, String text, int max) {
    int length = text.codePointCount(0, text.length());
    checkArgument(length >= 1 && length <= max, "%s has 1 to %s characters", what, max);
    checkArgument(
        text.codePoints().noneMatch(Text::forbidden), "%s has no control characters", what);
    return text;
  }

  private static boolean forbidden(int codePoint) {
    return Character.isISOControl(codePoint) || Character.getType(codePoint) == Character.SURROGATE;
  }
}
