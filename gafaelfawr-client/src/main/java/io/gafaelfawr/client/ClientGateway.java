package io.gafaelfawr.client;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.adapters.http.internal.ingress.RemoteGateway;
import io.gafaelfawr.token.Token;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Answers a guard's questions from a client's cache. */
record ClientGateway(Answers answers) implements RemoteGateway {
  @Override
  public CompletionStage<Holder> holderOf(Token token) {
    return holder(Credential.of(token)).thenApply(Optional::orElseThrow);
  }

  @Override
  public CompletionStage<Optional<Holder>> holderOfCookies(List<String> values) {
    return Credential.ofCookies(values)
        .map(this::holder)
        .orElseGet(() -> completedFuture(Optional.empty()));
  }

  private CompletionStage<Optional<Holder>> holder(Credential asker) {
    Answers.Answer answer = answers.about(asker);
    return answer.token.thenCompose(
        info ->
            info.isEmpty()
                ? completedFuture(Optional.empty())
                : answer
                    .user(asker, info.get())
                    .thenApply(
                        user -> Optional.of(new Holder(info.get().summary(), user.metadata()))));
  }
}
