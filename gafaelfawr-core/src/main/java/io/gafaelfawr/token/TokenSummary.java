package io.gafaelfawr.token;

import io.gafaelfawr.user.Username;
import java.util.Optional;

/** A token as lists and history show it: with no secret and no user metadata. */
public record TokenSummary(
    TokenKey key,
    Username username,
    TokenType type,
    Optional<String> name,
    Optional<TokenKey> parent,
    Grant grant,
    Optional<String> service,
    Optional<String> client,
    Optional<Username> impersonator) {
  TokenSummary with(Optional<String> name, Grant grant) {
    return new TokenSummary(
        key, username, type, name, parent, grant, service, client, impersonator);
  }

  /** Returns the owner of the token at the root of this one's tree, whose lock guards the tree. */
  Username treeOwner() {
    return impersonator.orElse(username);
  }
}
