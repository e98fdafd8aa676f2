package io.gafaelfawr.login;

import io.gafaelfawr.access.WebUrl;

/** How a step of a login ended. */
public sealed interface LoginOutcome {
  /** Returns what the browser's cookie is to hold now. */
  BrowserSession session();

  /** The browser goes on to a URL. */
  record Redirect(WebUrl url, @Override BrowserSession session) implements LoginOutcome {}

  /**
   * The login failed.
   *
   * @param message fit to show the user
   * @param usersFault false if the system failed
   */
  record Failed(String message, boolean usersFault, @Override BrowserSession session)
      implements LoginOutcome {}
}
