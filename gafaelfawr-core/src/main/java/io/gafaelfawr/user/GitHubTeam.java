package io.gafaelfawr.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.BaseEncoding;
import java.util.Locale;

/** A GitHub team, which counts as a group. Different teams can have one group name. */
public record GitHubTeam(String organization, String slug) {
  private static final int MAX_LENGTH = 32;
  private static final int KEPT_LENGTH = 25;
  private static final int HASH_LENGTH = 6;

  /**
   * Returns the team's group name: the organization in lower case, a dash, and the slug. To fit the
   * limit of POSIX systems, a name of over 32 characters keeps its first 25, then a dash and six
   * characters of its SHA-256 hash.
   */
  public GroupName groupName() {
    String name = organization.toLowerCase(Locale.ROOT) + "-" + slug;
    if (name.length() <= MAX_LENGTH) {
      return GroupName.of(name);
    }
    String hash =
        BaseEncoding.base64Url().encode(Hashing.sha256().hashString(name, UTF_8).asBytes());
    return GroupName.of(name.substring(0, KEPT_LENGTH) + "-" + hash.substring(0, HASH_LENGTH));
  }

  /** Returns this team as it is compared: GitHub ignores the case of an organization's name. */
  GitHubTeam normalized() {
    return new GitHubTeam(organization.toLowerCase(Locale.ROOT), slug);
  }
}
