package io.gafaelfawr.client;

import static java.util.Objects.requireNonNull;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserDirectory;
import io.gafaelfawr.user.Username;
import io.javalin.Javalin;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The real plugin on loopback, with a directory of two users and a clock that stands still. */
final class RealGateway implements AutoCloseable {
  static final Username ADA = Username.of("ada");
  static final Username BOB = Username.of("bob");

  final HandClock clock = new HandClock();
  final Directory directory = new Directory();
  private final int port = Daemon.freePort();
  final String url = "http://127.0.0.1:" + port;
  final Gafaelfawr gate =
      Gafaelfawr.builder()
          .storage(Storage.inMemory(clock))
          .baseUrl(WebUrl.parse(url))
          .scopes(Scopes.of("read:tap", "read:image", "admin:userinfo"))
          .directory(directory)
          .grant(Scope.of("read:image"), GroupName.of("astro"))
          .recheckScopes(true)
          .build();
  final Guard guard = Guard.of(gate);
  final GafaelfawrClient client = GafaelfawrClient.builder(url).clock(clock).build();
  private final Javalin server =
      Javalin.create(config -> config.registerPlugin(GafaelfawrPlugin.of(guard)))
          .start("127.0.0.1", port);
  private int made;

  Token token(Username owner, String... scopes) {
    return gate.tokens().create(Caller.internal(), request(owner, scopes));
  }

  Token token(Username owner, Duration life) {
    return gate.tokens()
        .create(Caller.internal(), request(owner, "read:tap").expiring(clock.instant().plus(life)));
  }

  private NewToken request(Username owner, String... scopes) {
    return NewToken.user(owner, "number " + made++, Scopes.of(scopes));
  }

  /** Returns the {@code Cookie} header of a browser that has signed in. */
  String cookie(Username user, String... scopes) {
    var browser = new Client(url);
    browser.get(guard.signInLink(user, Scopes.of(scopes)).toString().substring(url.length()));
    return "gafaelfawr=" + requireNonNull(browser.cookies.get("gafaelfawr"));
  }

  void freeze(Username user) {
    gate.accounts()
        .set(Caller.internal(), user, new Account(true, Optional.empty(), Optional.empty()));
  }

  @Override
  public void close() {
    server.stop();
    gate.close();
  }

  static final class Directory implements UserDirectory {
    private static final GroupEntry ASTRO =
        new GroupEntry(GroupName.of("astro"), Optional.of(new Gid(5000)));
    final Set<Username> members = ConcurrentHashMap.newKeySet();
    private final List<User> users = List.of(entry(ADA, 4001), entry(BOB, 4002));

    Directory() {
      members.addAll(List.of(ADA, BOB));
    }

    private static User entry(Username name, long uid) {
      return new User(
          name,
          Optional.empty(),
          Optional.of(name + "@example.org"),
          Optional.of(new Uid(uid)),
          Optional.of(new Gid(uid)));
    }

    @Override
    public Optional<User> user(Username name) {
      return users.stream().filter(user -> user.username().equals(name)).findFirst();
    }

    @Override
    public List<GroupEntry> groups(Username name, Optional<Gid> primary) {
      return members.contains(name) ? List.of(ASTRO) : List.of();
    }

    @Override
    public Optional<GroupEntry> group(GroupName name) {
      return Optional.of(ASTRO).filter(group -> group.name().equals(name));
    }

    @Override
    public Listing list() {
      return new Listing(users, Map.of(ASTRO, members));
    }
  }
}
