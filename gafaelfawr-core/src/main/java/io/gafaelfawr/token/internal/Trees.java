package io.gafaelfawr.token.internal;

import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.user.Username;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;

/** Finds parts of a token's tree, and the owner of its root, whose lock guards the tree. */
final class Trees {
  private Trees() {}

  static Username owner(TokenData token) {
    return token.impersonator().orElse(token.username());
  }

  static Username owner(TokenSummary token) {
    return token.impersonator().orElse(token.username());
  }

  /** Returns the chosen tokens with their descendants, given each token after its parent. */
  static List<TokenSummary> branches(List<TokenSummary> tokens, Predicate<TokenSummary> chosen) {
    var found = new LinkedHashMap<TokenKey, TokenSummary>();
    for (TokenSummary token : tokens) {
      if (token.parent().filter(found::containsKey).isPresent() || chosen.test(token)) {
        found.put(token.key(), token);
      }
    }
    return List.copyOf(found.values());
  }
}
