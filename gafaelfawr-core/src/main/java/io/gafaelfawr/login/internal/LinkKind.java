package io.gafaelfawr.login.internal;

/**
 * The kinds of link. Each is stored under a name of its own, so that fetching an invitation's code
 * as a plain link spends nothing.
 */
public enum LinkKind {
  LINK(""),
  INVITATION("invitation:");

  final String prefix;

  LinkKind(String prefix) {
    this.prefix = prefix;
  }
}
