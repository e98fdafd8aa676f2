package io.gafaelfawr.user;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import java.util.regex.Pattern;

/** A valid username. */
public record Username(String value) implements Comparable<Username> {
  private static final Pattern FORM = Pattern.compile("(?=.*[a-z])[a-z0-9]+(-[a-z0-9]+)*");

  public Username {
    checkArgument(
        isValid(value),
        "a username has 2 to 64 lower-case letters, digits and single inner dashes, and at least one letter");
  }

  public static Username of(String value) {
    return new Username(value);
  }

  /** Returns the username, or nothing if the text is not one. */
  public static Optional<Username> tryParse(String text) {
    return isValid(text) ? Optional.of(new Username(text)) : Optional.empty();
  }

  private static boolean isValid(String text) {
    return text.length() >= 2 && text.length() <= 64 && FORM.matcher(text).matches();
  }

  public boolean isBot() {
    return value.startsWith("bot-");
  }

  /** Returns the name of this user's private group. */
  public GroupName privateGroup() {
    return new GroupName(value);
  }

  @Override
  public int compareTo(Username other) {
    return value.compareTo(other.value);
  }

  @Override
  public String toString() {
    return value;
  }
}
