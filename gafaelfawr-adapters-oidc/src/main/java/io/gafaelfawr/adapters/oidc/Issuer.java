package io.gafaelfawr.adapters.oidc;

import com.google.common.base.Strings;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.UnavailableException;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A provider's discovery document and keys, fetched when first needed and kept for a while. */
final class Issuer {
  private static final Logger log = LoggerFactory.getLogger(Issuer.class);

  /** Also how long a key that the provider has withdrawn is still accepted. */
  private static final Duration LIFETIME = Duration.ofMinutes(15);

  /** A reply. A body that is not a JSON object is empty. */
  record Reply(int status, Map<String, Object> body) {}

  private record Fetched<T>(T value, Instant expires) {}

  final WebUrl url;
  private final Clock clock;
  private volatile @Nullable Fetched<Map<String, Object>> discovery;
  private volatile @Nullable Fetched<JWKSet> keys;

  Issuer(WebUrl url, Clock clock) {
    this.url = url;
    this.clock = clock;
  }

  WebUrl endpoint(String name) {
    return discovered(name)
        .orElseThrow(() -> failure("gives no " + name + " at " + discoveryUrl()));
  }

  /** Returns the keys, if they were fetched recently. */
  Optional<JWKSet> cachedKeys() {
    return current(keys);
  }

  JWKSet fetchKeys() {
    WebUrl source = discovered("jwks_uri").orElse(url.resolve("/.well-known/jwks.json"));
    Reply reply = get(source);
    if (reply.status != 200 || !(reply.body.get("keys") instanceof List<?>)) {
      discovery = null;
      throw failure("gives no keys at " + source + " (status " + reply.status + ")");
    }
    var usable = new ArrayList<JWK>();
    try {
      for (Map<String, Object> key : JSONObjectUtils.getJSONObjectArray(reply.body, "keys")) {
        try {
          usable.add(JWK.parse(key));
        } catch (ParseException e) {
          log.atWarn()
              .addKeyValue("error", e.getMessage())
              .log("Passed over one of the provider's keys");
        }
      }
    } catch (ParseException e) {
      throw failure("gives keys at " + source + " that are not JSON objects");
    }
    var set = new JWKSet(usable);
    keys = new Fetched<>(set, clock.instant().plus(LIFETIME));
    return set;
  }

  /** Only a document that was found is kept, so that an outage is not remembered. */
  private Optional<WebUrl> discovered(String name) {
    Map<String, Object> document =
        current(discovery)
            .orElseGet(
                () -> {
                  Reply reply = get(discoveryUrl());
                  if (reply.status != 200 || reply.body.isEmpty()) {
                    return Map.of();
                  }
                  if (!url.toString().equals(reply.body.get("issuer"))) {
                    log.atWarn()
                        .addKeyValue("expected", url)
                        .addKeyValue("received", reply.body.get("issuer"))
                        .log("The provider's discovery document names another issuer");
                  }
                  discovery = new Fetched<>(reply.body, clock.instant().plus(LIFETIME));
                  return reply.body;
                });
    return Optional.ofNullable(document.get(name))
        .flatMap(value -> WebUrl.tryParse(value.toString()));
  }

  private WebUrl discoveryUrl() {
    return url.resolve("/.well-known/openid-configuration");
  }

  private <T> Optional<T> current(@Nullable Fetched<T> fetched) {
    return Optional.ofNullable(fetched)
        .filter(found -> found.expires.isAfter(clock.instant()))
        .map(Fetched::value);
  }

  private static Reply get(WebUrl source) {
    return send(new HTTPRequest(HTTPRequest.Method.GET, URI.create(source.toString())));
  }

  static Reply send(HTTPRequest request) {
    request.setConnectTimeout(2000);
    request.setReadTimeout(10_000);
    request.setAccept("application/json");
    // A redirect must not carry the client's secret somewhere else.
    request.setFollowRedirects(request.getMethod() == HTTPRequest.Method.GET);
    HTTPResponse response;
    try {
      response = request.send();
    } catch (IOException e) {
      throw failure("could not be reached at " + request.getURL().getHost() + " (" + e + ")");
    }
    try {
      return new Reply(
          response.getStatusCode(), JSONObjectUtils.parse(Strings.nullToEmpty(response.getBody())));
    } catch (ParseException e) {
      return new Reply(response.getStatusCode(), Map.of());
    }
  }

  static UnavailableException failure(String what) {
    return new UnavailableException(
        UnavailableException.Source.PROVIDER, "The login provider " + what);
  }
}
