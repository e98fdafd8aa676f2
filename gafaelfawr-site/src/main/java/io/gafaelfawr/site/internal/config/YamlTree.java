package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.collect.ImmutableList;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * A YAML document with the line of each key. Scalars stay as they were typed, so an unquoted {@code
 * 0123.50} or {@code no} is text wherever text is wanted.
 */
final class YamlTree {
  private static final int MAX_DEPTH = 30;
  private static final int MAX_NODES = 200_000;

  final JsonNode root;
  final boolean isBlank;

  /** The keys that appear twice in one mapping. */
  final List<Problem> duplicates = new ArrayList<>();

  /** The values of which YAML may have dropped a part. */
  final List<String> warnings;

  private final Map<List<Object>, Integer> lines = new HashMap<>();
  private int nodes;

  /** Parses the text, or throws with a message that gives the line but quotes nothing. */
  YamlTree(String text) {
    isBlank = text.isBlank();
    var options = new LoaderOptions();
    options.setMaxAliasesForCollections(1000);
    try {
      warnings = SwallowedValues.check(text, options);
      var documents =
          new Composer(new ParserImpl(new StreamReader(text), options), new Resolver(), options);
      JsonNode found = Json.object();
      for (boolean seen = false; documents.checkNode(); ) {
        Node document = documents.getNode();
        if (document.getTag().equals(Tag.NULL)) {
          continue;
        }
        checkArgument(
            !seen,
            "line %s begins a second YAML document; the file may hold only one",
            line(document));
        checkArgument(
            document instanceof MappingNode,
            "line %s: the file must hold lines like \"key: value\"",
            line(document));
        found = convert(document, List.of());
        seen = true;
      }
      root = found;
    } catch (MarkedYAMLException e) {
      throw new IllegalArgumentException(explain(e, text.lines().toList()));
    } catch (ReaderException e) {
      throw new IllegalArgumentException(
          "the file has the control character U+%04X".formatted(e.getCodePoint()));
    } catch (YAMLException e) {
      throw new IllegalArgumentException("not valid YAML: " + e.getMessage());
    }
  }

  /** Names the usual causes, which the parser notices only by their effects, often a line late. */
  private static String explain(MarkedYAMLException e, List<String> lines) {
    int at = e.getProblemMark().getLine();
    for (int i = Math.max(0, at - 1); i <= Math.min(at, lines.size() - 1); i++) {
      if (lines.get(i).matches("[ -]*\u00a0.*|[^:]*:\u00a0.*")) {
        return "line " + (i + 1) + " has a no-break space where YAML needs a plain one";
      }
      if (lines.get(i).startsWith("```")) {
        return "line " + (i + 1) + " is a Markdown fence, not YAML; remove it";
      }
    }
    // An alias or a tag's handle may be a password that lacks its quotes.
    String problem =
        e.getProblem()
            .replaceFirst("undefined alias .*", "undefined alias; quote a value that begins with *")
            .replaceFirst("tag handle .*", "tag handle; quote a value that begins with !");
    return "line "
        + (at + 1)
        + " is not valid YAML: "
        + lines.stream().skip(at).findFirst().flatMap(SwallowedValues::explain).orElse(problem);
  }

  /** Returns the line of a place, or of the nearest one above it that the file has. */
  Optional<Integer> lineOf(List<Object> path) {
    return path.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(lines.get(path)).or(() -> lineOf(path.subList(0, path.size() - 1)));
  }

  private JsonNode convert(Node node, List<Object> path) {
    checkArgument(
        path.size() <= MAX_DEPTH && ++nodes <= MAX_NODES,
        "line %s: anchors nest too deeply or expand to too much",
        line(node));
    if (node instanceof ScalarNode scalar) {
      return scalar.getTag().equals(Tag.NULL)
          ? NullNode.getInstance()
          : TextNode.valueOf(scalar.getValue());
    }
    if (node instanceof SequenceNode sequence) {
      ArrayNode array = Json.array();
      sequence.getValue().forEach(item -> array.add(convert(item, note(path, array.size(), item))));
      return array;
    }
    ObjectNode object = Json.object();
    fill(object, (MappingNode) node, path, 0);
    return object;
  }

  /** Adds the keys that the object lacks: the mapping's own, and then those that it merges. */
  private void fill(ObjectNode object, MappingNode mapping, List<Object> path, int merges) {
    checkArgument(
        merges <= MAX_DEPTH && ++nodes <= MAX_NODES,
        "line %s: merges nest too deeply or expand to too much",
        line(mapping));
    var own = new HashMap<String, Integer>();
    var merged = new ArrayList<Node>();
    for (NodeTuple pair : mapping.getValue()) {
      if (!(pair.getKeyNode() instanceof ScalarNode key)) {
        throw new IllegalArgumentException(
            "line " + line(pair.getKeyNode()) + ": a key must be plain text");
      }
      if (key.getTag().equals(Tag.MERGE)) {
        merged.addAll(
            pair.getValueNode() instanceof SequenceNode several
                ? several.getValue()
                : List.of(pair.getValueNode()));
        continue;
      }
      Integer first = own.putIfAbsent(key.getValue(), line(key));
      if (first != null) {
        duplicates.add(
            new Problem(
                note(path, key.getValue(), key),
                "duplicate",
                "appears twice, first on line " + first));
      } else if (!object.has(key.getValue())) {
        object.set(key.getValue(), convert(pair.getValueNode(), note(path, key.getValue(), key)));
      }
    }
    for (Node source : merged) {
      checkArgument(
          source instanceof MappingNode,
          "line %s: only a mapping can be merged with <<",
          line(source));
      fill(object, (MappingNode) source, path, merges + 1);
    }
  }

  private List<Object> note(List<Object> parent, Object step, Node node) {
    List<Object> path = ImmutableList.builder().addAll(parent).add(step).build();
    lines.put(path, line(node));
    return path;
  }

  private static int line(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}
