package io.gafaelfawr.server.internal.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.internal.input.ClientInput;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.Problem;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.ClientService;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scopes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Shows, registers and removes the clients of the OpenID Connect provider. */
@Command(
    name = "clients",
    description = "List, add and remove the applications that log people in by OpenID Connect.",
    synopsisHeading = "Usage:%n",
    customSynopsis = {
      "  gafaelfawr clients list",
      "  gafaelfawr clients show ID",
      "  gafaelfawr clients add [ID] [--id] [--description] [--notes] [--return-uri] [--redirect-uri]"
          + " [--public] [--grant-type] [--scope] [--required-scope] [--post-logout-redirect-uri]"
          + " [--backchannel-logout-uri] [--subject]",
      "  gafaelfawr clients remove ID"
    },
    footer =
        "%nadd prints the secret, which cannot be had again. The flags for lists may be repeated.",
    sortOptions = false)
final class ClientsCommand extends ActionCommand {
  private static final Caller OPERATOR = Caller.internal();
  private static final String DEVICE = "urn:ietf:params:oauth:grant-type:device_code";

  /** Not for URIs, which may hold commas. */
  private static final Splitter WORDS = Splitter.onPattern("[\\s\\p{Z},]+").omitEmptyStrings();

  /** The API's fields and the flags that set them, in the order in which they are shown. */
  private static final ImmutableMap<String, String> FLAGS =
      ImmutableMap.<String, String>builder()
          .put("id", "--id")
          .put("description", "--description")
          .put("notes", "--notes")
          .put("return_uri", "--return-uri")
          .put("redirect_uris", "--redirect-uri")
          .put("public", "--public")
          .put("grant_types", "--grant-type")
          .put("scopes", "--scope")
          .put("required_scopes", "--required-scope")
          .put("post_logout_redirect_uris", "--post-logout-redirect-uri")
          .put("backchannel_logout_uri", "--backchannel-logout-uri")
          .put("subject", "--subject")
          .buildOrThrow();

  @Option(names = "--id", paramLabel = "ID", description = "The client's ID (default random).")
  Optional<String> id = Optional.empty();

  @Option(names = "--description", paramLabel = "TEXT", description = "Its name, as people see it.")
  Optional<String> description = Optional.empty();

  @Option(names = "--notes", paramLabel = "TEXT", description = "Notes for administrators.")
  Optional<String> notes = Optional.empty();

  @Option(
      names = "--redirect-uri",
      paramLabel = "URI",
      description = "Where a login may return to, matched exactly.")
  List<String> redirectUris = new ArrayList<>();

  @Option(
      names = "--return-uri",
      paramLabel = "URI",
      description = "In place of those, one HTTPS address, which matches with any query.")
  Optional<String> returnUri = Optional.empty();

  @Option(names = "--public", description = "It has no secret, like a program on a laptop.")
  boolean isPublic;

  @Option(
      names = "--grant-type",
      paramLabel = "TYPE",
      description = "authorization_code (the default), refresh_token or device.")
  List<String> grantTypes = new ArrayList<>();

  @Option(
      names = "--scope",
      paramLabel = "SCOPE",
      description = "A scope that its access tokens may carry.")
  List<String> scopes = new ArrayList<>();

  @Option(
      names = "--required-scope",
      paramLabel = "SCOPE",
      description = "A scope that a person needs to log in to it.")
  List<String> requiredScopes = new ArrayList<>();

  @Option(
      names = "--post-logout-redirect-uri",
      paramLabel = "URI",
      description = "Where a logout may return to.")
  List<String> postLogoutUris = new ArrayList<>();

  @Option(
      names = "--backchannel-logout-uri",
      paramLabel = "URI",
      description = "Where it is told that a session has ended.")
  Optional<String> backchannelUri = Optional.empty();

  @Option(
      names = "--subject",
      paramLabel = "username|id",
      description = "What the claim sub holds (default username).")
  Optional<String> subject = Optional.empty();

  /** Clients may be registered before the first run. A mistaken folder has no provider. */
  @Override
  Settings siteSettings() {
    Settings settings = settings();
    if (settings.openId().isEmpty()) {
      throw new CommandFailedException(
          "The OpenID Connect provider is off. Set oidcServer.enabled to true in the site's settings, and give their --config-path.");
    }
    return settings;
  }

  @Override
  void act(Gafaelfawr gate) {
    ClientService clients = gate.openId().orElseThrow().clients();
    switch (action) {
      case "list" ->
          list(
              clients.list(OPERATOR).stream().map(client -> view(clients, client)).toList(),
              view -> view,
              List.of("ID", "KIND", "FROM", "GRANTS", "SCOPES", "DESCRIPTION"),
              view ->
                  List.of(
                      cell(view, "id"),
                      view.path("public").asBoolean() ? "public" : "confidential",
                      view.path("configured").asBoolean() ? "settings" : "store",
                      cell(view, "grant_types"),
                      cell(view, "scopes"),
                      cell(view, "description")));
      case "add" -> {
        ClientService.WithSecret made = add(gate, clients);
        ObjectNode view = view(clients, made.client());
        if (!isPublic) {
          view.put("secret", made.secret().reveal()).put("client_secret", made.secret().reveal());
          cli().err.println("Keep the secret now. It is not shown again.");
        }
        show(view);
      }
      case "remove" -> {
        OpenIdClient client = clients.get(OPERATOR, words.get(0));
        ObjectNode view = view(clients, client);
        clients.delete(OPERATOR, client.id());
        report(view, "Removed " + Terminal.safe(client.id()) + ", with its tokens.\n");
      }
      default -> show(view(clients, clients.get(OPERATOR, words.get(0))));
    }
  }

  private ClientService.WithSecret add(Gafaelfawr gate, ClientService clients) {
    if (id.isPresent() && !words.isEmpty()) {
      throw misuse("Give the ID once.");
    }
    checkScopes(
        ImmutableSet.copyOf(gate.knownScopes()),
        Scopes.parse(split(scopes)).plus(Scopes.parse(split(requiredScopes))));
    Input body = Input.of(body());
    try {
      UnaryOperator<OpenIdClient> describe = ClientInput.read(body, Optional::empty);
      body.findings().check();
      return clients.register(OPERATOR, id.or(() -> words.stream().findFirst()), describe);
    } catch (InvalidInputException e) {
      throw misuse(e.problems().stream().map(ClientsCommand::byFlag).collect(joining("\n")));
    }
  }

  /** Returns the flags as the API would get them, so that one reader checks both. */
  private ObjectNode body() {
    ObjectNode body = Json.object();
    ImmutableMap.of(
            "description", description,
            "notes", notes,
            "return_uri", returnUri,
            "backchannel_logout_uri", backchannelUri,
            "subject", subject)
        .forEach((field, value) -> value.ifPresent(text -> body.put(field, text.strip())));
    ImmutableMap.of(
            "redirect_uris", redirectUris,
            "grant_types",
                split(grantTypes).stream()
                    .map(type -> type.matches("device(_code)?") ? DEVICE : type)
                    .toList(),
            "scopes", split(scopes),
            "required_scopes", split(requiredScopes),
            "post_logout_redirect_uris", postLogoutUris)
        .forEach(
            (field, values) ->
                values.forEach(text -> body.withArrayProperty(field).add(text.strip())));
    return isPublic ? body.put("public", true) : body;
  }

  private static String byFlag(Problem problem) {
    return problem.path().stream()
            .findFirst()
            .map(field -> FLAGS.getOrDefault(field.toString(), field.toString()) + ": ")
            .orElse("")
        + problem.message();
  }

  /** Returns what can be set of a client, under the API's names. */
  private static ObjectNode view(ClientService clients, OpenIdClient client) {
    ClientOptions options = client.options();
    ObjectNode view =
        Json.object()
            .put("id", client.id())
            .put("client_id", client.id())
            .put("configured", clients.isConfigured(client))
            .put("public", options.isPublic())
            .put("subject", options.subjectIsId() ? "id" : "username");
    if (client.hasReturnUri()) {
      view.put("return_uri", client.returnUriText());
    }
    Json.put(view, "description", client.description());
    Json.put(view, "notes", client.notes());
    Json.put(view, "backchannel_logout_uri", options.backChannelUri());
    return view.setAll(
        ImmutableMap.of(
            "redirect_uris", Json.strings(options.redirectUris()),
            "grant_types", Json.strings(options.grantTypes()),
            "scopes", Json.strings(options.scopes()),
            "required_scopes", Json.strings(client.requiredScopes()),
            "post_logout_redirect_uris", Json.strings(options.postLogoutUris())));
  }

  private void show(ObjectNode view) {
    report(
        view,
        Terminal.table(
            Stream.concat(FLAGS.keySet().stream(), Stream.of("secret"))
                .flatMap(field -> values(view, field).map(value -> List.of(field, value)))
                .toList()));
  }

  private static String cell(JsonNode view, String field) {
    String text = values(view, field).collect(joining(","));
    return text.isEmpty() ? "-" : text;
  }

  private static Stream<String> values(JsonNode view, String field) {
    JsonNode value = view.path(field);
    return (value.isArray() ? value.valueStream() : Stream.of(value))
        .map(item -> item.asText(""))
        .filter(text -> !text.isEmpty())
        .map(text -> text.equals(DEVICE) ? "device" : text);
  }

  private static List<String> split(List<String> lists) {
    return lists.stream().flatMap(WORDS::splitToStream).distinct().toList();
  }
}
