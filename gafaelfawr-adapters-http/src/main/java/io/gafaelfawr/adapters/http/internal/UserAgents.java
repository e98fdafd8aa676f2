package io.gafaelfawr.adapters.http.internal;

import java.util.regex.Pattern;

/** Tells browsers, which can log in, from other programs, which need a 401. */
final class UserAgents {
  /** Programs are countless, but all browsers except a few small ones call themselves Mozilla. */
  private static final Pattern BROWSER =
      Pattern.compile("(?i)(Mozilla|Opera|Lynx|E?Links|w3m|Dillo|NetSurf|URL/Emacs)\\b");

  /** These add their own name to a browser's. Java does so to whatever a program sets. */
  private static final Pattern PROGRAM = Pattern.compile("(?i)(\\bJava|PowerShell|bot)/");

  private UserAgents() {}

  /** Returns false if a {@code User-Agent} names something that is no browser. */
  static boolean mayBeBrowser(String agent) {
    return agent.isBlank()
        || (BROWSER.matcher(agent).lookingAt() && !PROGRAM.matcher(agent).find());
  }
}
