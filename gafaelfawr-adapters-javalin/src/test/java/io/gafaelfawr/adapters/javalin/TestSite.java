package io.gafaelfawr.adapters.javalin;

import io.gafaelfawr.site.Site;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.SiteFixture;
import io.javalin.Javalin;
import java.nio.file.Path;
import java.util.Optional;

/** A site that the plugin serves as a whole server, with none of the server's own code. */
final class TestSite extends SiteFixture<TestSite> {
  TestSite(Path folder, String yaml) {
    super(folder, yaml);
  }

  @Override
  protected TestSite self() {
    return this;
  }

  @Override
  protected void initialize() {
    Settings settings = Settings.load(Optional.empty(), Optional.empty(), environment);
    settings.storage().builder().createSchema(true);
    try (WiredSite site = WiredSite.embedded(settings)) {
      site.initialize();
    }
  }

  TestSite start() {
    environment.putIfAbsent("GAFAELFAWR_BASE_URL", url);
    Site site =
        own(Site.builder(folder.resolve("gafaelfawr.yaml")).environment(environment).open());
    GafaelfawrPlugin gateway =
        GafaelfawrPlugin.builder(site.guard())
            .wholeServer(true)
            .bootstrapToken(site.bootstrapToken().orElseThrow())
            .build();
    Javalin javalin =
        Javalin.create(
            config -> {
              config.jetty.modifyHttpConfiguration(
                  http -> {
                    http.setRequestHeaderSize(64 << 10);
                    http.setMaxResponseHeaderSize(128 << 10);
                  });
              config.registerPlugin(gateway);
            });
    own(javalin::stop);
    javalin.start("127.0.0.1", port);
    return this;
  }
}
