package io.gafaelfawr.testing.modular;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.adapters.kubernetes.KubernetesOperator;
import io.gafaelfawr.client.GafaelfawrClient;
import io.gafaelfawr.site.Site;
import io.gafaelfawr.token.Token;
import io.javalin.Javalin;
import java.nio.file.Path;

/** Serves a gateway and two routes of its own, until it is killed. */
final class Application {
  private Application() {}

  /** Takes a settings file and a port. It also runs the operator, if there is a KUBECONFIG. */
  public static void main(String[] arguments) {
    Site site = Site.open(Path.of(arguments[0]));
    if (!System.getenv().getOrDefault("KUBECONFIG", "").isEmpty()) {
      KubernetesOperator.builder(site.gate(), site.gate().baseUrl()).start();
    }
    GafaelfawrPlugin gateway =
        GafaelfawrPlugin.builder(site.guard())
            .bootstrapToken(site.bootstrapToken().orElseThrow())
            .build();
    Javalin.create(
            config -> {
              config.registerPlugin(gateway);
              config.routes.post(
                  "/ask",
                  context ->
                      context.result(
                          GafaelfawrClient.of(site.gate().baseUrl().toString())
                              .userInfo(Token.parse(context.body()))
                              .toString()));
              config.routes.get(
                  "/app",
                  gateway.guard(
                      AccessRule.allOf("read:all"),
                      context ->
                          context.result(
                              GafaelfawrPlugin.principal(context).getName()
                                  + " in "
                                  + Site.class.getModule())));
            })
        .start("127.0.0.1", Integer.parseInt(arguments[1]));
  }
}
