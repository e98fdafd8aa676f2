package io.gafaelfawr.server.internal.listener;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.adapters.javalin.internal.site.OpenApi;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.Logs;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.Daemon;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenApiTest {
  @Test
  void theDocumentListsExactlyTheRoutesThatAreServed(@TempDir Path folder) {
    var documented = new ArrayList<String>();
    JsonNode document = OpenApi.document();
    document
        .get("paths")
        .forEachEntry(
            (path, item) ->
                item.forEachEntry(
                    (method, operation) -> {
                      if (method.equals("parameters")) {
                        return;
                      }
                      documented.add(method.toUpperCase(Locale.ROOT) + " " + path);
                      List<String> declared =
                          Stream.concat(
                                  item.path("parameters").valueStream(),
                                  operation.path("parameters").valueStream())
                              .filter(p -> p.path("in").asText().equals("path"))
                              .map(p -> "{" + p.get("name").asText() + "}")
                              .toList();
                      assertThat(
                              Pattern.compile("\\{\\w+}")
                                  .matcher(path)
                                  .results()
                                  .map(MatchResult::group))
                          .as(path)
                          .containsExactlyInAnyOrderElementsOf(declared);
                    }));
    assertThat(document.findValuesAsText("$ref"))
        .allMatch(reference -> document.at(reference.substring(1)).isObject());
    try (LogSink sink = Logs.start(OutputStream.nullOutputStream(), "INFO");
        var site =
            new WiredSite(
                Settings.load(Optional.empty(), Optional.of(folder), Map.of()),
                Optional.empty(),
                sink::watchErrors);
        var server =
            new HttpServer(
                site,
                sink,
                new HttpServer.Address("127.0.0.1", Daemon.freePort()),
                Optional.empty())) {
      assertThat(RouteTable.of(server))
          .filteredOn(
              route ->
                  !route.matches("HEAD .*|GET /auth/(docs.*|redoc|static.*|tokens|openapi.json)"))
          .containsExactlyInAnyOrderElementsOf(documented);
    }
  }
}
