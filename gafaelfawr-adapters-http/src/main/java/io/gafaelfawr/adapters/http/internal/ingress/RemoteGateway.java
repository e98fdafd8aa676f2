package io.gafaelfawr.adapters.http.internal.ingress;

import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.user.UserMetadata;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * A running gateway that says whose credentials these are. Nothing blocks. A stage fails with
 * {@code RefusedException} if the gateway refuses them, and with anything else if there is no
 * answer.
 */
public interface RemoteGateway {
  /** A live token, with the scopes that count now, and its user. */
  record Holder(TokenSummary token, UserMetadata metadata) {}

  CompletionStage<Holder> holderOf(Token token);

  /** Returns whose session the values of our cookie hold, or nothing if none holds a token. */
  CompletionStage<Optional<Holder>> holderOfCookies(List<String> values);
}
