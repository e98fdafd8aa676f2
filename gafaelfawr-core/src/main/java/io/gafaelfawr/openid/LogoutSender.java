package io.gafaelfawr.openid;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.secret.Secret;
import java.util.concurrent.CompletionStage;

/** Posts logout tokens to clients, as OpenID Connect's Back-Channel Logout has it. */
public interface LogoutSender {
  /**
   * Starts to post a token, and follows no redirect. The stage completes within five seconds, and
   * fails unless the client has taken the token.
   */
  CompletionStage<?> send(WebUrl uri, Secret logoutToken);
}
