package io.gafaelfawr.server;

import com.google.common.base.Splitter;
import java.util.List;

/** How the requests served and a server's CPU time grew during one stretch of load. */
final class BenchCurve {
  private static final int REQUESTS = 0;
  private static final int SECONDS = 1;
  private static final int CPU_SECONDS = 2;
  private static final double STEP = 0.05;

  private final List<double[]> marks;

  /** Reads lines of three running totals: requests, seconds and CPU seconds. */
  BenchCurve(List<String> lines) {
    marks =
        lines.stream()
            .map(
                line ->
                    Splitter.on(' ').splitToStream(line).mapToDouble(Double::parseDouble).toArray())
            .toList();
  }

  double seconds() {
    return since(marks.size() - 1, SECONDS);
  }

  double requestsWithin(double seconds) {
    return interpolate(SECONDS, seconds, REQUESTS);
  }

  double secondsToServe(long requests) {
    return interpolate(REQUESTS, (double) requests, SECONDS);
  }

  double cpuSecondsToServe(long requests) {
    return interpolate(REQUESTS, (double) requests, CPU_SECONDS);
  }

  /** Returns the CPU time of a request between two moments. */
  double cpuMicros(double from, double to) {
    double cpu = interpolate(SECONDS, to, CPU_SECONDS) - interpolate(SECONDS, from, CPU_SECONDS);
    return 1e6 * cpu / (requestsWithin(to) - requestsWithin(from));
  }

  /** Returns the middle of the first whole second in which a request cost less than this. */
  double secondsUntilUnder(double micros) {
    for (int step = 0; step * STEP + 1 <= seconds(); step++) {
      if (cpuMicros(step * STEP, step * STEP + 1) < micros) {
        return step * STEP + 0.5;
      }
    }
    return Double.NaN;
  }

  /** Returns one total at the moment when another had a value, or NaN if it never did. */
  private double interpolate(int known, double value, int wanted) {
    for (int i = 1; i < marks.size(); i++) {
      double before = since(i - 1, known);
      double after = since(i, known);
      if (after >= value && after > before) {
        double share = (value - before) / (after - before);
        return (1 - share) * since(i - 1, wanted) + share * since(i, wanted);
      }
    }
    return Double.NaN;
  }

  private double since(int mark, int total) {
    return marks.get(mark)[total] - marks.get(0)[total];
  }
}
