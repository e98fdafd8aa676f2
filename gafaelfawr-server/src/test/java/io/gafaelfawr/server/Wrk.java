package io.gafaelfawr.server;

import com.google.common.base.Splitter;
import io.gafaelfawr.testing.Daemon;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What wrk saw in one stretch of full load. */
record Wrk(
    long requests,
    long refused,
    long broken,
    double seconds,
    double p99Millis,
    double medianMillis) {
  static final int CONNECTIONS = 32;

  /** How each script must end. */
  static final String REPORT =
      """
      done = function(run, latency)
        local errors = run.errors
        print("figures", run.requests, errors.status,
          errors.connect + errors.read + errors.write + errors.timeout, run.duration, latency:percentile(99),
          latency:percentile(50))
      end
      """;

  static Wrk run(Path script, String url, int seconds, Object... arguments) {
    return run(CONNECTIONS, script, url, seconds, arguments);
  }

  static Wrk run(int connections, Path script, String url, int seconds, Object... arguments) {
    Stream<Object> command =
        Stream.of(
            "wrk",
            "-t1",
            "-c" + connections,
            "-d" + seconds,
            "--timeout",
            "10s",
            "-s",
            script,
            url,
            "--");
    String output = Daemon.run(Stream.concat(command, Stream.of(arguments)).toArray());
    long[] figures =
        Splitter.on('\t')
            .splitToStream(output.substring(output.indexOf("figures\t") + 8).strip())
            .mapToLong(figure -> (long) Double.parseDouble(figure))
            .toArray();
    return new Wrk(
        figures[0], figures[1], figures[2], figures[3] / 1e6, figures[4] / 1e3, figures[5] / 1e3);
  }
}
