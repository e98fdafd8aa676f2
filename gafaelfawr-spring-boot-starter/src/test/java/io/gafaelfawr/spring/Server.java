package io.gafaelfawr.spring;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import io.javalin.Javalin;
import java.util.stream.Stream;

/** A gateway for an application to ask. */
final class Server implements AutoCloseable {
  private final int port = Daemon.freePort();
  final String url = "http://127.0.0.1:" + port;
  private final Storage storage = Storage.inMemory();
  final Gafaelfawr gate =
      Gafaelfawr.builder()
          .storage(storage)
          .allocator(storage.idAllocator())
          .baseUrl(WebUrl.parse(url))
          .scopes(Scopes.of("read", "admin"))
          .build();
  final Guard guard = Guard.of(gate);
  final Javalin http =
      Javalin.create(config -> config.registerPlugin(GafaelfawrPlugin.of(guard)))
          .start("127.0.0.1", port);

  String token(String bot, String scope, String... groups) {
    var metadata =
        UserMetadata.NONE
            .withUid(4001)
            .withGroups(Stream.of(groups).map(name -> Group.of(name, 5000)).toList());
    return gate.tokens()
        .create(
            Caller.internal(),
            NewToken.service(Username.of(bot), Scopes.of(scope)).withMetadata(metadata))
        .reveal();
  }

  Client logIn(Client browser, String username) {
    browser.get(guard.signInLink(Username.of(username), Scopes.of("read")).toString());
    return browser;
  }

  @Override
  public void close() {
    http.stop();
    gate.close();
    storage.close();
  }
}
