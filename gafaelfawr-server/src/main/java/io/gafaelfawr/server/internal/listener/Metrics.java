package io.gafaelfawr.server.internal.listener;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.notice.MailService;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.site.internal.WiredSite;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/** The figures that {@code /metrics} shows. No label holds a username. */
final class Metrics {
  /** Services are named in queries, so past this many the rest share one label. */
  private static final int MAX_SERVICES = 200;

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, Map<String, Counter>> decisions = new ConcurrentHashMap<>();
  private final Timer latency =
      Timer.builder("gafaelfawr.decision")
          .description("Time from a request's arrival to its decision")
          .serviceLevelObjectives(
              LongStream.of(100, 250, 1000, 5000, 25_000, 100_000, 500_000, 3_000_000)
                  .mapToObj(micros -> Duration.of(micros, ChronoUnit.MICROS))
                  .toArray(Duration[]::new))
          .register(registry);

  Metrics(WiredSite site, LogSink log) {
    Storage storage = site.storage();
    FunctionCounter.builder("gafaelfawr.cache.requests", storage, open -> open.cacheStats().hits())
        .tag("result", "hit")
        .register(registry);
    FunctionCounter.builder(
            "gafaelfawr.cache.requests", storage, open -> open.cacheStats().misses())
        .tag("result", "miss")
        .register(registry);
    Gauge.builder("gafaelfawr.cache.trusted", () -> storage.cacheStats().trusted() ? 1 : 0)
        .register(registry);
    site.gate()
        .mail()
        .ifPresent(
            mail ->
                Gauge.builder("gafaelfawr.mail.waiting", () -> waiting(mail))
                    .description("Notices in the outbox")
                    .register(registry));
    var dropCounts = new HashMap<>(site.dropCounts());
    dropCounts.put("log", log::dropped);
    dropCounts.forEach(
        (queue, count) ->
            FunctionCounter.builder("gafaelfawr.dropped", count, LongSupplier::getAsLong)
                .tag("queue", queue)
                .register(registry));
    Arrays.stream(UnavailableException.Source.values()).forEach(this::errors);
    log.watchErrors(
        (event, cause) -> {
          if (cause.orElse(null) instanceof UnavailableException failure) {
            errors(failure.source()).increment();
          }
        });
  }

  /** The other figures matter most just when the database is down. */
  private static double waiting(MailService mail) {
    try {
      return (double) mail.waiting();
    } catch (UnavailableException e) {
      return Double.NaN;
    }
  }

  private Counter errors(UnavailableException.Source source) {
    return registry.counter("gafaelfawr.store.errors", "store", Text.lower(source));
  }

  /** Counts a decision: {@code allowed}, {@code error}, or the reason for a denial. */
  void decided(String outcome, Optional<String> service, long nanos) {
    String name = service.orElse("");
    String label = decisions.containsKey(name) || decisions.size() < MAX_SERVICES ? name : "other";
    decisions
        .computeIfAbsent(label, unused -> new ConcurrentHashMap<>())
        .computeIfAbsent(
            outcome,
            unused ->
                registry.counter("gafaelfawr.decisions", "outcome", outcome, "service", label))
        .increment();
    latency.record(nanos, NANOSECONDS);
  }

  /** Returns everything in Prometheus's text format. */
  String scrape() {
    return registry.scrape();
  }
}
