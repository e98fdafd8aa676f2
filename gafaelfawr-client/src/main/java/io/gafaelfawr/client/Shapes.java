package io.gafaelfawr.client;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import io.gafaelfawr.account.Profile;
import io.gafaelfawr.account.ProfileService;
import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The API's JSON as the core's values. Unknown fields are ignored and null means absent. A field of
 * the wrong kind throws {@link IllegalArgumentException}: an expiry that cannot be read must not
 * become "never".
 */
final class Shapes {
  private Shapes() {}

  static TokenInfo tokenInfo(JsonNode node) {
    var summary =
        new TokenSummary(
            required(node, "token", Shapes::key),
            required(node, "username", Shapes::username),
            required(node, "token_type", Shapes::tokenType),
            optional(node, "token_name", Shapes::text),
            optional(node, "parent", Shapes::key),
            new Grant(
                Scopes.parse(items(node, "scopes", Shapes::text)),
                optional(node, "expires", Shapes::time)),
            optional(node, "service", Shapes::text),
            optional(node, "client", Shapes::text),
            optional(node, "impersonator", Shapes::username));
    return new TokenInfo(
        summary,
        required(node, "created", Shapes::time),
        optional(node, "last_used", Shapes::time));
  }

  static Profile profile(JsonNode node) {
    var metadata =
        new UserMetadata(
            optional(node, "name", Shapes::text),
            optional(node, "email", Shapes::text),
            optional(node, "uid", Shapes::integer).map(Uid::new),
            optional(node, "gid", Shapes::integer).map(Gid::new),
            items(node, "groups", Shapes::group));
    return new Profile(
        required(node, "username", Shapes::username),
        metadata,
        optional(node, "quota", Shapes::quota),
        optional(node, "impersonator", Shapes::username));
  }

  static List<Profile> profiles(JsonNode node) {
    return list(node, Shapes::profile);
  }

  static ProfileService.Groups groups(JsonNode node) {
    checkArgument(node.isObject(), "an object was expected");
    return new ProfileService.Groups(
        items(node, "system", Shapes::group), items(node, "user", Shapes::group));
  }

  static Token newToken(JsonNode node) {
    return Token.parse(required(node, "token", Shapes::text));
  }

  static JsonNode serviceTokenRequest(Username bot, Grant grant, UserMetadata metadata) {
    var fields = new HashMap<>(metadata.toMap());
    fields.put("username", bot.value());
    fields.put("token_type", "service");
    fields.put("scopes", grant.scopes().names());
    grant.expires().ifPresent(end -> fields.put("expires", end.getEpochSecond()));
    return Reply.JSON.valueToTree(fields);
  }

  private static Group group(JsonNode node) {
    return Group.of(required(node, "name", Shapes::text), required(node, "id", Shapes::integer));
  }

  private static Quota quota(JsonNode node) {
    return new Quota(
        entries(node, "api", Shapes::integer),
        optional(node, "notebook", Shapes::notebook),
        entries(node, "tap", limit -> required(limit, "concurrent", Shapes::integer)),
        entries(node, "disk", Shapes::integer));
  }

  private static Quota.Notebook notebook(JsonNode node) {
    return new Quota.Notebook(
        required(node, "cpu", Shapes::amount),
        required(node, "memory", Shapes::amount),
        optional(node, "spawn", JsonNode::booleanValue).orElse(true));
  }

  private static TokenType tokenType(JsonNode node) {
    return Stream.of(TokenType.values())
        .filter(type -> Ascii.equalsIgnoreCase(type.name(), text(node)))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("this type is unknown"));
  }

  /** The gateway has applied its own policy for usernames, which may be the wider one. */
  private static Username username(JsonNode node) {
    return new Username(text(node));
  }

  private static TokenKey key(JsonNode node) {
    return new TokenKey(text(node));
  }

  private static Instant time(JsonNode node) {
    return Instant.ofEpochSecond(integer(node));
  }

  private static String text(JsonNode node) {
    checkArgument(node.isTextual(), "text was expected");
    return node.textValue();
  }

  private static long integer(JsonNode node) {
    checkArgument(node.isIntegralNumber() && node.canConvertToLong(), "an integer was expected");
    return node.longValue();
  }

  private static double amount(JsonNode node) {
    checkArgument(node.isNumber(), "a number was expected");
    return node.doubleValue();
  }

  private static <T> List<T> list(JsonNode node, Function<JsonNode, T> reader) {
    checkArgument(node.isArray(), "a list was expected");
    var values = new ArrayList<T>();
    node.forEach(item -> values.add(reader.apply(item)));
    return List.copyOf(values);
  }

  private static <T> List<T> items(JsonNode node, String field, Function<JsonNode, T> reader) {
    return optional(node, field, found -> list(found, reader)).orElse(List.of());
  }

  private static Map<String, Long> entries(
      JsonNode node, String field, Function<JsonNode, Long> reader) {
    JsonNode found = node.path(field);
    checkArgument(found.isObject() || !node.hasNonNull(field), "%s: an object was expected", field);
    var values = new HashMap<String, Long>();
    found.properties().forEach(entry -> values.put(entry.getKey(), reader.apply(entry.getValue())));
    return values;
  }

  private static <T> T required(JsonNode node, String field, Function<JsonNode, T> reader) {
    return optional(node, field, reader)
        .orElseThrow(() -> new IllegalArgumentException(field + " is missing"));
  }

  private static <T> Optional<T> optional(
      JsonNode node, String field, Function<JsonNode, T> reader) {
    try {
      return node.hasNonNull(field) ? Optional.of(reader.apply(node.get(field))) : Optional.empty();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(field + ": " + e.getMessage(), e);
    }
  }
}
