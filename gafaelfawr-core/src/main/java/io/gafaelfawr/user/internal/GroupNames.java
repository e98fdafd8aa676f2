package io.gafaelfawr.user.internal;

import io.gafaelfawr.user.GroupName;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides on the group names that a directory or a provider gives. */
public final class GroupNames {
  private static final Logger log = LoggerFactory.getLogger(GroupNames.class);

  private GroupNames() {}

  /** Returns the name if it is valid. COmanage's own groups never are, so they get no warning. */
  public static Optional<GroupName> admit(String name) {
    Optional<GroupName> valid = GroupName.tryParse(name);
    if (valid.isEmpty() && !name.startsWith("CO:")) {
      log.atWarn().addKeyValue("group", name).log("Skipped a group with an invalid name");
    }
    return valid;
  }
}
