package io.gafaelfawr.server.internal.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Suppliers;
import io.gafaelfawr.adapters.storage.internal.Json;
import io.gafaelfawr.server.internal.site.Build;
import io.gafaelfawr.server.internal.site.Metrics;
import io.gafaelfawr.server.internal.site.Site;
import java.util.function.Supplier;

/** The routes that describe the server itself. */
record SiteRoutes(Site site, Metrics metrics) {
  void addTo(Router router) {
    Supplier<JsonNode> openApi = Suppliers.memoize(OpenApi::document);
    router.get(
        "/",
        call -> call.json(Json.object().put("name", "gafaelfawr").put("version", Build.version())));
    router.get(
        "/health",
        call -> {
          site.gate().checkHealth();
          call.json(Json.object().put("status", "healthy"));
        });
    router.get(
        "/metrics",
        call ->
            call.context
                .contentType("text/plain; version=0.0.4; charset=utf-8")
                .result(metrics.scrape()));
    router.get("/auth/openapi.json", call -> call.json(openApi.get()));
    router.get("/auth/docs", call -> Pages.viewerFile(call, "docs.html"));
    router.get(
        "/auth/docs/{file}", call -> Pages.viewerFile(call, call.path("file", name -> name)));
    router.get("/auth/static/{file}", call -> Pages.file(call, call.path("file", name -> name)));
  }
}
