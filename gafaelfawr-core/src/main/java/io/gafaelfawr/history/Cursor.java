package io.gafaelfawr.history;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A place in a history. Forwards, a page begins with the entry at this place; backwards, it ends
 * just before it.
 */
public record Cursor(Instant time, long id, boolean backwards) {
  private static final Pattern FORM = Pattern.compile("(p?)([0-9]{1,11})_([0-9]{1,18})");

  /** Returns the cursor that {@link #toString} spells so, or throws. */
  public static Cursor parse(String text) {
    Matcher parts = FORM.matcher(text);
    checkArgument(parts.matches(), "a cursor looks like <epoch>_<id>, or p<epoch>_<id>");
    return new Cursor(
        Instant.ofEpochSecond(Long.parseLong(parts.group(2))),
        Long.parseLong(parts.group(3)),
        !parts.group(1).isEmpty());
  }

  Cursor reversed() {
    return new Cursor(time, id, !backwards);
  }

  @Override
  public String toString() {
    return (backwards ? "p" : "") + time.getEpochSecond() + "_" + id;
  }
}
