package io.gafaelfawr.user;

import static com.google.common.base.Preconditions.checkArgument;

/** A numeric group ID. */
public record Gid(long value) {
  public Gid {
    checkArgument(value >= 1, "a GID is 1 or more");
  }

  @Override
  public String toString() {
    return Long.toString(value);
  }
}
