package io.gafaelfawr.user;

import static com.google.common.base.Preconditions.checkArgument;

/** A numeric user ID. */
public record Uid(long value) {
  public Uid {
    checkArgument(value >= 1, "a UID is 1 or more");
  }

  /** Returns the GID with the same number. */
  public Gid asGid() {
    return new Gid(value);
  }

  @Override
  public String toString() {
    return Long.toString(value);
  }
}
