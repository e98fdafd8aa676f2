package example;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.javalin.Javalin;

/** An application with login, the token page, an open route and a guarded one. */
public final class App {
  private App() {}

  public static void main(String[] args) {
    Guard guard = guard("http://127.0.0.1:7070");
    create(guard).start("127.0.0.1", 7070);
    System.out.println(guard.signInLink(Username.of("ada"), Scopes.of("read:tap")));
  }

  static Guard guard(String url) {
    var storage = Storage.inMemory();
    var site = Gafaelfawr.builder().storage(storage).allocator(storage.idAllocator());
    return Guard.of(site.baseUrl(WebUrl.parse(url)).scopes(Scopes.of("read:tap")).build());
  }

  static Javalin create(Guard guard) {
    Routes routes =
        Routes.builder().open("/health").otherwise(AccessRule.allOf("read:tap")).build();
    return Javalin.create(
        config -> {
          config.registerPlugin(GafaelfawrPlugin.of(guard, routes));
          config.routes.get("/health", ctx -> ctx.result("ok"));
          config.routes.get(
              "/data", ctx -> ctx.result("Hello, " + GafaelfawrPlugin.principal(ctx)));
        });
  }
}
