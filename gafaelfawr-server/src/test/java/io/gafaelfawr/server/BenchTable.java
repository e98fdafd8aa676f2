package io.gafaelfawr.server;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints the figures of each run as they come, and then their medians over the runs. */
final class BenchTable {
  private final List<String> columns;
  private final Map<String, List<double[]>> rows = new LinkedHashMap<>();

  BenchTable(String... columns) {
    this.columns = List.of(columns);
  }

  void heading(String title) {
    System.out.println();
    print(title, columns.stream());
  }

  /** Adds a row, which may leave out the last columns. A cell that is not a number stays empty. */
  void add(String figure, double... values) {
    rows.computeIfAbsent(figure, unused -> new ArrayList<>()).add(values);
    print(figure, Arrays.stream(values).mapToObj(BenchTable::format));
  }

  /** Each column has its own median, so a ratio is the median of the runs' ratios. */
  void printMedians() {
    heading("Medians");
    rows.forEach(
        (figure, runs) ->
            print(
                figure,
                IntStream.range(0, runs.get(0).length)
                    .mapToObj(i -> format(median(runs.stream().mapToDouble(run -> run[i]))))));
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static String format(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    return String.format(Locale.ROOT, value < 10 ? "%.2f" : value < 1000 ? "%.1f" : "%.0f", value);
  }

  private static void print(String label, Stream<String> cells) {
    System.out.printf("%-36s%s%n", label, cells.map("%13s"::formatted).collect(joining()));
  }
}
