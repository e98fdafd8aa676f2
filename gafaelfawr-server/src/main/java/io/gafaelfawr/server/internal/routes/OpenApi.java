package io.gafaelfawr.server.internal.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.Resources;
import io.gafaelfawr.adapters.storage.internal.Json;
import io.gafaelfawr.server.internal.site.Build;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/** The OpenAPI document, which is kept as YAML. */
public final class OpenApi {
  private OpenApi() {}

  public static JsonNode document() {
    var options = new LoaderOptions();
    options.setMaxAliasesForCollections(1000);
    try (InputStream in = Resources.getResource("io/gafaelfawr/server/openapi.yaml").openStream()) {
      ObjectNode document =
          Json.tree(new Yaml(new SafeConstructor(options)).<Map<String, Object>>load(in));
      document.withObjectProperty("info").put("version", Build.version());
      return document.without("x-shared");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
