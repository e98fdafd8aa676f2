package io.gafaelfawr.user.internal;

import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.IdRules;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.UidKeyStore;
import io.gafaelfawr.user.UserDirectory;
import io.gafaelfawr.user.UserInfoService;
import java.util.Optional;

/** This package's parts, wired together. */
public record UserParts(
    UserInfoService service, Optional<IdCache> ids, UidKeys keys, LoginMetadata claims) {
  public static UserParts of(
      DirectoryPolicy policy,
      IdRules rules,
      GroupMapping mapping,
      Optional<UserDirectory> directory,
      Optional<IdAllocator> allocator,
      Optional<UidKeyStore> uidKeys,
      Optional<RosterStore> roster,
      Stamps stamps) {
    var keys = new UidKeys(uidKeys, stamps);
    Optional<IdCache> ids = allocator.map(source -> new IdCache(source, keys));
    return new UserParts(
        new UserInfoService(
            stamps.ambient(), directory, ids, rules, policy, stamps.store(), roster),
        ids,
        keys,
        new LoginMetadata(directory.isPresent(), ids, mapping));
  }
}
