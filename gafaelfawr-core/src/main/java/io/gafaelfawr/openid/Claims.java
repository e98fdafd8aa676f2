package io.gafaelfawr.openid;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.SetMultimap;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserInfoService;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The claims about a user that each scope releases. */
record Claims(UserInfoService users, SetMultimap<GroupName, String> dataRights) {
  static final ImmutableSet<String> SCOPES =
      ImmutableSet.of("openid", "profile", "email", "groups", "rubin");
  static final ImmutableList<String> NAMES =
      ImmutableList.of(
          "aud",
          "auth_time",
          "data_rights",
          "email",
          "exp",
          "groups",
          "iat",
          "impersonator",
          "iss",
          "jti",
          "name",
          "nonce",
          "preferred_username",
          "scope",
          "sub");

  Map<String, Object> of(TokenData token, Set<String> scopes) {
    UserInfoService.Membership user = Futures.await(users.membership(token));
    var claims = new TreeMap<String, Object>(Map.of("sub", token.username().value()));
    token.impersonator().ifPresent(admin -> claims.put("impersonator", admin.value()));
    if (scopes.contains("profile")) {
      claims.put("preferred_username", token.username().value());
      user.name().ifPresent(name -> claims.put("name", name));
    }
    if (scopes.contains("email")) {
      user.email().ifPresent(email -> claims.put("email", email));
    }
    if (scopes.contains("groups")) {
      claims.put("groups", user.groups().stream().map(GroupName::value).toList());
    }
    String releases =
        user.groups().stream()
            .flatMap(group -> dataRights.get(group).stream())
            .distinct()
            .sorted()
            .collect(joining(" "));
    if (scopes.contains("rubin") && !releases.isEmpty()) {
      claims.put("data_rights", releases);
    }
    return claims;
  }
}
