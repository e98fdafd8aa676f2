package io.gafaelfawr.access;

import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.history.UsageRecorder;
import io.gafaelfawr.token.TokenService;
import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Internal: finds out whose credentials these are. */
public final class Authenticator {
  private static final Decision INVALID = Decision.Denied.because(Reason.INVALID_TOKEN);

  private final TokenService tokens;
  private final UsageRecorder usage;

  public Authenticator(TokenService tokens, UsageRecorder usage) {
    this.tokens = tokens;
    this.usage = usage;
  }

  /** Returns a decision that allows the credentials with their token, or denies them. */
  public CompletionStage<Decision> authenticate(
      Credentials credentials, Optional<InetAddress> address) {
    return tokens
        .verify(credentials.token())
        .thenApply(
            found -> {
              if (found.isEmpty()) {
                return INVALID;
              }
              usage.note(found.get(), address);
              return new Decision.Allowed(
                  found, Optional.empty(), Optional.empty(), Optional.empty());
            });
  }
}
