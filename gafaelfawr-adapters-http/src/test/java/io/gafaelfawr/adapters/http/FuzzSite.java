package io.gafaelfawr.adapters.http;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** A gateway in memory with someone signed in, for parsers that are part of a service. */
record FuzzSite(Storage storage, Gafaelfawr gate, TokenData session) {
  static final WebUrl BASE = WebUrl.parse("https://site.example");

  /** Each input gets a gateway of its own, so that no limit or earlier input hides a fault. */
  static Consumer<byte[]> target(
      UnaryOperator<GafaelfawrBuilder> settings, BiConsumer<FuzzSite, String> target) {
    return FuzzTargets.text(
        input -> {
          try (Storage storage = Storage.inMemory();
              Gafaelfawr gate =
                  settings
                      .apply(Gafaelfawr.builder())
                      .storage(storage)
                      .allocator(storage.idAllocator())
                      .random(new Random(1))
                      .baseUrl(BASE)
                      .scopes(Scopes.of("read"))
                      .build()) {
            target.accept(new FuzzSite(storage, gate, signIn(gate)), input);
          }
        });
  }

  private static TokenData signIn(Gafaelfawr gate) {
    Secret link = gate.login().createLink(Username.of("ada"), Scopes.of());
    LoginOutcome login =
        gate.login().followLink(BrowserSession.EMPTY, link, BASE, Optional.empty());
    return gate.access()
        .authenticate(
            login.session().credentials().orElseThrow(() -> new AssertionError(login)),
            Optional.empty())
        .token()
        .orElseThrow();
  }
}
