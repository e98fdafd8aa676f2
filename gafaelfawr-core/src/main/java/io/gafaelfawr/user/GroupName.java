package io.gafaelfawr.user;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Optional;
import java.util.regex.Pattern;

/** A valid group name. Case matters. */
public record GroupName(String value) implements Comparable<GroupName> {
  private static final Pattern FORM =
      Pattern.compile("(?=[^A-Za-z]*+[A-Za-z])[A-Za-z0-9][A-Za-z0-9._-]*");

  public GroupName {
    checkArgument(
        FORM.matcher(value).matches(),
        "a group name has letters, digits, '.', '_' and '-', begins with a letter or digit, and has at least one letter");
  }

  public static GroupName of(String value) {
    return new GroupName(value);
  }

  /** Returns the group name, or nothing if the text is not one. */
  public static Optional<GroupName> tryParse(String text) {
    return FORM.matcher(text).matches() ? Optional.of(new GroupName(text)) : Optional.empty();
  }

  @Override
  public int compareTo(GroupName other) {
    return value.compareTo(other.value);
  }

  @Override
  public String toString() {
    return value;
  }
}
