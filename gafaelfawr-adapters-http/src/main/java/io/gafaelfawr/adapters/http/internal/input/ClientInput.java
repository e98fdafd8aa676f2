package io.gafaelfawr.adapters.http.internal.input;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.ClientService;
import io.gafaelfawr.openid.GrantType;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.user.Scopes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Reads the fields of an OpenID Connect client that the configuration and the API share. */
public final class ClientInput {
  private static final int MAX_NOTES = 65_536;

  private ClientInput() {}

  /**
   * Returns the change that a request to the API asks for. A field that is left out stays as it is,
   * and a null clears one that may be empty.
   *
   * @param stored the client as it is, unless it is new
   */
  public static UnaryOperator<OpenIdClient> read(
      Input body, Supplier<Optional<OpenIdClient>> stored) {
    // The reference's callers send every field back, also those that we would not have accepted.
    Optional<WebUrl> returnUri =
        changed(body.at("return_uri"), () -> stored.get().map(OpenIdClient::returnUriText))
            .flatMap(field -> field.as(text -> OpenIdClient.checkReturnUri(WebUrl.parse(text))));
    Optional<Scopes> scopes =
        Optional.of(body.at("required_scopes")).filter(Input::isSet).map(ScopeInput::read);
    Optional<String> description = body.at("description").as(ClientService::checkDescription);
    Optional<String> notes =
        changed(body.at("notes"), () -> stored.get().flatMap(OpenIdClient::notes))
            .flatMap(unused -> notes(body));
    UnaryOperator<ClientOptions> options = options(body, ScopeInput::read);
    boolean lists = !body.at("redirect_uris").items().isEmpty();
    return old -> {
      ClientOptions next = options.apply(old.options());
      OpenIdClient client =
          old.withRequiredScopes(scopes.orElse(old.requiredScopes()))
              .withDescription(
                  description.isPresent() || body.at("description").isNull()
                      ? description
                      : old.description())
              .withNotes(notes.isPresent() || body.at("notes").isNull() ? notes : old.notes())
              .withOptions(
                  returnUri.isPresent() && !lists
                      ? next.toBuilder().redirectUris(List.of()).build()
                      : next);
      // To the reference's callers, a null means "as it is".
      boolean drops =
          lists
              || (body.at("return_uri").isNull()
                  && !next.grantTypes().contains(GrantType.AUTHORIZATION_CODE));
      return checkUris(
          body,
          returnUri.map(client::withReturnUri).orElse(drops ? client.withoutReturnUri() : client));
    };
  }

  private static OpenIdClient checkUris(Input body, OpenIdClient client) {
    try {
      return client.checkUris();
    } catch (IllegalArgumentException e) {
      body.at("return_uri")
          .reject(
              client.hasReturnUri() ? "value_error" : "missing", String.valueOf(e.getMessage()));
      body.findings().check();
      throw e;
    }
  }

  /** Returns the field, if it has text other than the stored text. */
  private static Optional<Input> changed(Input field, Supplier<Optional<String>> stored) {
    return field.text().filter(text -> !stored.get().equals(Optional.of(text))).map(text -> field);
  }

  /** Returns the change that the fields beyond the reference's make to a client's options. */
  public static UnaryOperator<ClientOptions> options(Input client, Function<Input, Scopes> scopes) {
    var steps = new ArrayList<Consumer<ClientOptions.Builder>>();
    add(
        steps,
        client.at("redirect_uris"),
        field -> field.list(uri -> uri),
        ClientOptions.Builder::redirectUris);
    add(steps, client.at("public"), field -> field.flag(false), ClientOptions.Builder::isPublic);
    add(
        steps,
        client.at("grant_types"),
        field -> field.isSet() ? field.list(GrantType::of) : ClientOptions.NONE.grantTypes(),
        ClientOptions.Builder::grantTypes);
    add(steps, client.at("scopes"), scopes, ClientOptions.Builder::scopes);
    add(
        steps,
        client.at("post_logout_redirect_uris"),
        field -> field.list(uri -> uri),
        ClientOptions.Builder::postLogoutUris);
    add(
        steps,
        client.at("backchannel_logout_uri"),
        field -> field.as(WebUrl::parse),
        ClientOptions.Builder::backChannelUri);
    add(
        steps,
        client.at("subject"),
        field -> field.as(ClientInput::isId).orElse(false),
        ClientOptions.Builder::subjectIsId);
    return old -> {
      ClientOptions.Builder builder = old.toBuilder();
      steps.forEach(step -> step.accept(builder));
      return builder.build();
    };
  }

  /** A step is tried at once, so that a bad value is reported at its field. */
  private static <T> void add(
      List<Consumer<ClientOptions.Builder>> steps,
      Input field,
      Function<Input, T> reader,
      BiConsumer<ClientOptions.Builder, T> setter) {
    if (field.isSet() || field.isNull()) {
      T value = reader.apply(field);
      try {
        setter.accept(ClientOptions.builder(), value);
        steps.add(builder -> setter.accept(builder, value));
      } catch (IllegalArgumentException e) {
        field.reject(String.valueOf(e.getMessage()));
      }
    }
  }

  private static boolean isId(String subject) {
    checkArgument(subject.matches("username|id"), "must be username or id");
    return subject.equals("id");
  }

  public static Optional<String> description(Input client) {
    return client.at("description").as(text -> Text.line("a description", text));
  }

  /** Reads notes, which unlike a description may be empty or have several lines. */
  public static Optional<String> notes(Input client) {
    return client
        .at("notes")
        .as(
            text -> {
              checkArgument(
                  text.length() <= MAX_NOTES, "notes have at most %s characters", MAX_NOTES);
              checkArgument(
                  text.codePoints().noneMatch(ClientInput::isUnprintable),
                  "notes have no control characters but tabs and line breaks");
              return text;
            });
  }

  private static boolean isUnprintable(int c) {
    return (Character.isISOControl(c) && c != '\t' && c != '\n' && c != '\r')
        || Character.getType(c) == Character.SURROGATE;
  }
}
