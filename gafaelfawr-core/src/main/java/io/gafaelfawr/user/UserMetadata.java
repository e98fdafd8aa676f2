package io.gafaelfawr.user;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.gafaelfawr.internal.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What is known of a user besides the username. On a token, an absent field means "look it up". */
public record UserMetadata(
    Optional<String> name,
    Optional<String> email,
    Optional<Uid> uid,
    Optional<Gid> gid,
    List<Group> groups) {
  /** Nothing known. */
  public static final UserMetadata NONE =
      new UserMetadata(
          Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), List.of());

  public UserMetadata {
    groups = Group.sorted(groups);
  }

  public UserMetadata withName(String name) {
    return new UserMetadata(Optional.of(Text.line("a name", name)), email, uid, gid, groups);
  }

  public UserMetadata withEmail(String email) {
    return new UserMetadata(
        name, Optional.of(Text.line("an email address", email)), uid, gid, groups);
  }

  public UserMetadata withUid(long uid) {
    return new UserMetadata(name, email, Optional.of(new Uid(uid)), gid, groups);
  }

  public UserMetadata withGid(long gid) {
    return new UserMetadata(name, email, uid, Optional.of(new Gid(gid)), groups);
  }

  public UserMetadata withGroups(List<Group> groups) {
    return new UserMetadata(name, email, uid, gid, groups);
  }

  public List<GroupName> groupNames() {
    return Lists.transform(groups, Group::name);
  }

  /** Returns the fields that are present, as plain values under the API's names. */
  public Map<String, Object> toMap() {
    var fields = new LinkedHashMap<String, Object>();
    name.ifPresent(value -> fields.put("name", value));
    email.ifPresent(value -> fields.put("email", value));
    uid.ifPresent(value -> fields.put("uid", value.value()));
    gid.ifPresent(value -> fields.put("gid", value.value()));
    if (!groups.isEmpty()) {
      fields.put(
          "groups",
          groups.stream()
              .map(
                  g ->
                      ImmutableMap.<String, Object>of(
                          "name", g.name().value(), "id", g.id().value()))
              .toList());
    }
    return fields;
  }
}
