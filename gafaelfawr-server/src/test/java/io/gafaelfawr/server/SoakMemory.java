package io.gafaelfawr.server;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Where a replica's memory is, read from the kernel and the collector's log at no cost to it. */
final class SoakMemory {
  private static final Pattern AFTER_ANY = Pattern.compile("Pause .*->(\\d+)M");
  private static final Pattern AFTER_FULL = Pattern.compile("Pause Full .*->(\\d+)M");
  private static final Pattern METASPACE = Pattern.compile("Metaspace: \\S+->(\\d+)K");
  private static final Pattern THREADS = Pattern.compile("Threads:\\s+(\\d+)");

  private SoakMemory() {}

  /** Returns the flag that makes Java write the log that {@link #describe} reads. */
  static String flag(Path folder) {
    return "-Xlog:gc,gc+metaspace:file=" + folder.resolve("gc-%p.log") + "::filecount=0";
  }

  static String describe(Path folder, long pid) throws IOException {
    Path process = Path.of("/proc", Long.toString(pid));
    String collections = Files.readString(folder.resolve("gc-" + pid + ".log"));
    return "%s; heap in use %s MiB, %s after the last full collection; metaspace %s KiB; %s threads"
        .formatted(
            resident(process),
            last(AFTER_ANY, collections),
            last(AFTER_FULL, collections),
            last(METASPACE, collections),
            last(THREADS, Files.readString(process.resolve("status"))));
  }

  private static String resident(Path process) throws IOException {
    Map<String, Long> kibibytes = new TreeMap<>();
    long huge = 0;
    String kind = "";
    for (String line : Files.readAllLines(process.resolve("smaps"))) {
      List<String> words = Splitter.on(' ').omitEmptyStrings().splitToList(line);
      if (!words.get(0).endsWith(":")) {
        kind = kindOf(words);
      } else if (words.get(0).equals("Rss:")) {
        kibibytes.merge(kind, Long.parseLong(words.get(1)), Long::sum);
      } else if (words.get(0).equals("AnonHugePages:")) {
        huge += Long.parseLong(words.get(1));
      }
    }
    return kibibytes.entrySet().stream()
        .map(part -> "%s %.1f".formatted(part.getKey(), part.getValue() / 1024.0))
        .collect(joining(", ", "", " (" + huge / 1024 + " in huge pages)"));
  }

  /** Takes the words of a mapping: addresses, permissions, offset, device, inode and any name. */
  private static String kindOf(List<String> mapping) {
    if (mapping.size() > 5) {
      return mapping.get(5).equals("[heap]") ? "malloc" : "files";
    }
    if (mapping.get(1).startsWith("rwx")) {
      return "code";
    }
    // Java puts a small heap, and nothing else, in the first 4 GiB of addresses.
    return mapping.get(0).indexOf('-') <= 8 ? "heap" : "other";
  }

  private static String last(Pattern figure, String text) {
    return figure
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .reduce("?", (earlier, later) -> later);
  }
}
