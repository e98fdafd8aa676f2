package io.gafaelfawr.user;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;

/** A group with its GID. */
public record Group(GroupName name, Gid id) {
  public static Group of(String name, long id) {
    return new Group(new GroupName(name), new Gid(id));
  }

  /** Returns the groups sorted by name, keeping the first of each name. */
  static List<Group> sorted(Collection<Group> groups) {
    var byName = new TreeMap<GroupName, Group>();
    groups.forEach(group -> byName.putIfAbsent(group.name, group));
    return List.copyOf(byName.values());
  }
}
