package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.site.internal.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;

/**
 * A command whose first word is an action. Each line of its synopsis gives an action with the words
 * and flags that it takes, and is what a command line is checked against. Subcommands would not do:
 * they never see a {@code --config-path} that is written before the action.
 */
abstract class ActionCommand extends ReportCommand {
  private static final Set<String> COMMON =
      Set.of("--config-path", "--data-dir", "--alembic-config-path", "--json");

  @Parameters(index = "0", arity = "0..1", paramLabel = "ACTION", description = "Default: list.")
  String action = "list";

  @Parameters(index = "1..*", paramLabel = "NAME", description = "What the action is done to.")
  List<String> words = new ArrayList<>();

  /** Does the action, whose words and flags fit it. */
  abstract void act(Gafaelfawr gate);

  /** Returns the settings of the site to act on, or fails if the command cannot work there. */
  Settings siteSettings() {
    return existingSettings();
  }

  @Override
  final void run() {
    CommandSpec spec = requireNonNull(command);
    Map<String, List<String>> forms = new TreeMap<>();
    for (String line : spec.usageMessage().customSynopsis()) {
      List<String> form =
          Splitter.on(' ')
              .omitEmptyStrings()
              .splitToList(line.replaceFirst(".*?" + spec.name(), ""));
      forms.put(form.get(0), form.subList(1, form.size()));
    }
    List<String> form = forms.get(action);
    if (form == null) {
      throw misuse(
          "The action is one of "
              + String.join(", ", forms.keySet())
              + "."
              + Suggestions.hint(action, forms.keySet()));
    }
    List<String> names = form.stream().filter(word -> !word.startsWith("[--")).toList();
    if (words.size() < names.stream().filter(name -> !name.startsWith("[")).count()
        || (words.size() > names.size() && !names.contains("USERNAME..."))) {
      throw misuse(
          action + " takes " + (names.isEmpty() ? "no name" : String.join(" ", names)) + ".");
    }
    for (OptionSpec flag : spec.commandLine().getParseResult().matchedOptions()) {
      if (!COMMON.contains(flag.longestName()) && !form.contains("[" + flag.longestName() + "]")) {
        throw misuse(action + " does not take " + flag.longestName() + ".");
      }
    }
    withSite(siteSettings(), site -> act(site.gate()));
  }

  /** Prints a list as a table under a heading, or as an array of views. */
  final <T> void list(
      List<T> items,
      Function<T, JsonNode> view,
      List<String> heading,
      Function<T, List<String>> row) {
    if (json) {
      report(Json.array().addAll(items.stream().map(view).toList()), "");
    } else {
      cli()
          .out
          .print(
              Terminal.table(Stream.concat(Stream.of(heading), items.stream().map(row)).toList()));
    }
  }
}
