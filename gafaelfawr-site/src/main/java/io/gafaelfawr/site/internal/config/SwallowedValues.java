package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Finds unquoted values that YAML takes, wholly or in part, for an anchor, a tag or a comment. The
 * setting would be unset or different, and a filter that is unset admits everyone. Messages quote
 * no value, since it may be a password.
 */
final class SwallowedValues {
  private static final int MAX_REPORTED = 100;
  private static final int LOOKAHEAD = 40;

  /** The tags that leave a value as it was typed. */
  private static final Pattern HARMLESS_TAG =
      Pattern.compile(Pattern.quote(Tag.PREFIX) + "(str|int|float|bool|timestamp|map|seq|merge)");

  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_-]+");
  private static final Pattern COLON = Pattern.compile(" *:");

  /** People put a space after the mark of a comment, and none in a password or "Team #1". */
  private static final Pattern TIGHT_COMMENT = Pattern.compile("([ \\t]+)#+[^\\s#]");

  /** A line whose value begins with a mark of YAML's, and is no anchor, alias or block of text. */
  private static final Pattern MARKED_VALUE =
      Pattern.compile(
          "[ -]*+(?:([\\w:-]+): ++)?(?!(?:[&*][\\w-]+|[|>][-+0-9]*)(?:\\s|$))([&!*|>%@`])");

  private final int[] text;
  private final List<String> errors = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, NodeEvent> anchors = new HashMap<>();

  /** Each anchor that no alias has used so far, by its position in the text. */
  private final Map<Integer, Unused> unused = new LinkedHashMap<>();

  private String key = "";

  private record Unused(NodeEvent node, String place) {}

  private SwallowedValues(String text) {
    this.text = text.codePoints().toArray();
  }

  /** Returns warnings of values that may have lost a part, or throws for those that surely have. */
  static List<String> check(String text, LoaderOptions options) {
    var found = new SwallowedValues(text);
    var parser = new ParserImpl(new StreamReader(text), options);
    while (!parser.checkEvent(Event.ID.StreamEnd)) {
      if (parser.getEvent() instanceof NodeEvent node) {
        found.read(node);
      }
    }
    found.unused.values().forEach(found::judge);
    checkArgument(
        found.errors.isEmpty(),
        "%s",
        String.join("\n  ", found.errors.stream().limit(MAX_REPORTED).toList()));
    return found.warnings.stream().limit(MAX_REPORTED).toList();
  }

  /** Returns the advice for a line that does not parse, if its value lacks its quotes. */
  static Optional<String> explain(String line) {
    Matcher value = MARKED_VALUE.matcher(line);
    return value.lookingAt()
        ? Optional.of(
            (value.group(1) == null ? "" : value.group(1) + ": ") + advice(value.group(2)))
        : Optional.empty();
  }

  private void read(NodeEvent node) {
    if (node instanceof AliasEvent) {
      Optional.ofNullable(anchors.get(node.getAnchor()))
          .ifPresent(target -> unused.remove(target.getStartMark().getIndex()));
      return;
    }
    if (node instanceof ScalarEvent scalar) {
      if (after(scalar.getEndMark(), COLON).lookingAt()) {
        key = scalar.getValue() + ": ";
      }
      boolean saysNull = scalar.getValue().matches("|~|null|Null|NULL");
      if (!(saysNull && Tag.NULL.getValue().equals(scalar.getTag()))) {
        checkTag(scalar, scalar.getTag());
      }
      checkComment(scalar);
    } else if (node instanceof CollectionStartEvent collection) {
      checkTag(collection, collection.getTag());
    }
    if (node.getAnchor() != null) {
      anchors.put(node.getAnchor(), node);
      unused.put(node.getStartMark().getIndex(), new Unused(node, place(node)));
    }
  }

  private void checkTag(NodeEvent node, @Nullable String tag) {
    if (tag != null && !HARMLESS_TAG.matcher(tag).matches()) {
      errors.add(place(node) + "YAML takes this for a tag; " + advice("!"));
    }
  }

  private void checkComment(ScalarEvent scalar) {
    Matcher comment = after(scalar.getEndMark(), TIGHT_COMMENT);
    if (!scalar.isPlain() || !comment.lookingAt()) {
      return;
    }
    String cure = "; quote the value, or put a space after the # of a comment";
    if (scalar.getValue().isEmpty()) {
      errors.add(place(scalar) + "YAML takes this for a comment" + cure);
    } else if (comment.group(1).equals(" ")) {
      warnings.add(place(scalar) + "YAML ends this value before the #" + cure);
    }
  }

  /** An anchor that is a plain name, before a value, may just have lost its last alias. */
  private void judge(Unused anchor) {
    Optional<String> unquoted =
        anchor.node() instanceof ScalarEvent scalar && scalar.isPlain()
            ? Optional.of(scalar.getValue())
            : Optional.empty();
    String message =
        anchor.place() + "YAML takes this for an anchor, which no alias uses; " + advice("&");
    if (!NAME.matcher(anchor.node().getAnchor()).matches()
        || unquoted.filter(String::isEmpty).isPresent()) {
      errors.add(message);
    } else if (unquoted.isPresent()) {
      warnings.add(message);
    }
  }

  private Matcher after(Mark mark, Pattern pattern) {
    int start = Math.min(mark.getIndex(), text.length);
    return pattern.matcher(new String(text, start, Math.min(LOOKAHEAD, text.length - start)));
  }

  private String place(Event event) {
    return "line " + (event.getStartMark().getLine() + 1) + ": " + key;
  }

  private static String advice(String mark) {
    return "quote a value that begins with " + mark;
  }
}
