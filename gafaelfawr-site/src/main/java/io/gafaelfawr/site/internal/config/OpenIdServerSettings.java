package io.gafaelfawr.site.internal.config;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.input.ClientInput;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.JsonText;
import io.gafaelfawr.adapters.oidc.HttpLogoutSender;
import io.gafaelfawr.adapters.oidc.RsaSigner;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.GrantType;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The {@code oidcServer} block.
 *
 * @param key absent only on a standalone site, which generates one
 * @param signer makes the signer, given the key
 */
public record OpenIdServerSettings(
    OpenIdSettings.Builder builder,
    Optional<WebUrl> issuer,
    Optional<Secret> key,
    Function<Secret, RsaSigner> signer) {
  static OpenIdServerSettings read(
      Input block, Environment env, Set<Scope> knownScopes, boolean standalone) {
    OpenIdSettings.Builder builder =
        OpenIdSettings.builder().logoutSender(HttpLogoutSender.create());
    Optional<WebUrl> issuer =
        env.over(block.at("issuer"), "OIDC_SERVER_ISSUER").as(WebSettings::baseUrl);
    String keyId = block.at("keyId").as(text -> Text.label("a key's ID", text), "gafaelfawr");
    Input key =
        standalone
            ? env.over(block.at("key"), "OIDC_SERVER_KEY")
            : env.required(block.at("key"), "OIDC_SERVER_KEY");
    Optional<RsaSigner> signer = key.hidden(pem -> RsaSigner.of(keyId, pem));
    var previous = new LinkedHashMap<String, Secret>();
    for (Input earlier : list(env.over(block.at("previousKeys"), "OIDC_SERVER_PREVIOUS_KEYS"))) {
      Optional<String> id = earlier.at("keyId").required().text();
      earlier
          .at("key")
          .required()
          .secret()
          .ifPresent(
              pem ->
                  id.ifPresent(
                      name -> {
                        if (previous.put(name, pem) != null) {
                          earlier.reject("two keys have the ID " + name);
                        }
                        signer.ifPresent(
                            current -> earlier.attempt(() -> current.withPreviousKey(name, pem)));
                      }));
    }
    for (Input client : list(env.over(block.at("clients"), "OIDC_SERVER_CLIENTS"))) {
      addClient(builder, client, knownScopes);
    }
    env.over(block.at("clientSuffix"), "OIDC_SERVER_CLIENT_SUFFIX").as(builder::clientSuffix);
    block
        .at("dataRightsMapping")
        .map(GroupName::of, releases -> Optional.of(releases.list(name -> name)))
        .forEach(builder::dataRights);
    return new OpenIdServerSettings(
        builder,
        issuer,
        key.secret(),
        pem -> {
          RsaSigner all = RsaSigner.of(keyId, pem);
          for (Map.Entry<String, Secret> earlier : previous.entrySet()) {
            all = all.withPreviousKey(earlier.getKey(), earlier.getValue());
          }
          return all;
        });
  }

  private static void addClient(
      OpenIdSettings.Builder builder, Input client, Set<Scope> knownScopes) {
    Optional<String> id =
        client.at("id").required().scalar(text -> Text.line("a client's ID", text));
    ClientOptions options =
        ClientInput.options(client, scopes -> known(scopes, knownScopes)).apply(ClientOptions.NONE);
    if (options.isPublic() && client.at("secret").isSet()) {
      client.at("secret").reject("a public client has no secret");
    }
    Optional<Secret> secret =
        options.isPublic() ? Optional.empty() : Environment.secret(client.at("secret").required());
    boolean needsUri =
        !client.at("redirect_uris").isSet()
            && options.grantTypes().contains(GrantType.AUTHORIZATION_CODE);
    Optional<WebUrl> returnUri =
        (needsUri ? client.at("return_uri").required() : client.at("return_uri"))
            .as(text -> OpenIdClient.inheritedReturnUri(WebUrl.parse(text).toString()));
    Scopes required = known(client.at("required_scopes"), knownScopes);
    Optional<String> description = ClientInput.description(client);
    Optional<String> notes = ClientInput.notes(client);
    if (id.isPresent()
        && (secret.isPresent() || options.isPublic())
        && (returnUri.isPresent() || !needsUri)) {
      OpenIdClient named =
          OpenIdClient.named(id.get())
              .withRequiredScopes(required)
              .withDescription(description)
              .withNotes(notes)
              .withOptions(options);
      OpenIdClient valid = returnUri.map(named::withReturnUri).orElse(named);
      client.attempt(
          () ->
              secret
                  .map(text -> builder.client(valid.withSecret(text), text))
                  .orElseGet(() -> builder.client(valid)));
    }
  }

  private static Scopes known(Input list, Set<Scope> knownScopes) {
    return Scopes.copyOf(list.list(name -> PolicySettings.knownScope(name, knownScopes)));
  }

  /** In a variable, a list is JSON. */
  private static List<Input> list(Input setting) {
    return setting.isList()
        ? setting.items()
        : setting
            .hidden(json -> setting.replacedBy(JsonText.parse(json.reveal()), "JSON"))
            .map(Input::items)
            .orElse(List.of());
  }
}
