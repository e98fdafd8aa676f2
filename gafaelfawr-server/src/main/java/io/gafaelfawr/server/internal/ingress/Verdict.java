package io.gafaelfawr.server.internal.ingress;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.quota.RateLimit;
import io.gafaelfawr.server.internal.http.Presented;
import io.gafaelfawr.server.internal.http.Refusal;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Writes the reply to one question from a proxy. */
record Verdict(
    ProxyDialect dialect,
    Request request,
    Response response,
    Callback callback,
    Presented presented) {
  private static final byte[] OK = "{\"status\":\"ok\"}".getBytes(US_ASCII);
  private static final HttpField JSON = MimeTypes.Type.APPLICATION_JSON.getContentTypeField();
  private static final HttpField LENGTH =
      new PreEncodedHttpField(HttpHeader.CONTENT_LENGTH, OK.length);

  private static final Decision.Allowed NOBODY =
      new Decision.Allowed(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  /** Passes the request with no identity. */
  void passAnonymously() {
    allow(NOBODY, false);
  }

  void allow(Decision.Allowed allowed, boolean childInAuthorization) {
    Optional<TokenData> token = allowed.token();
    Optional<String> child = allowed.delegated().map(Token::reveal);
    identity("X-Auth-Request-User", token.map(data -> data.username().value()));
    identity("X-Auth-Request-Email", allowed.email().map(Verdict::headerText));
    identity("X-Auth-Request-Service", token.flatMap(TokenData::service).map(Verdict::headerText));
    identity("X-Auth-Request-Token", child);
    allowed.rateLimit().ifPresent(this::rateLimit);
    pass(childInAuthorization ? child : Optional.empty());
  }

  void deny(Decision.Denied denied, IngressRule rule, Supplier<Optional<WebUrl>> login) {
    denied
        .rateLimit()
        .ifPresent(
            limit -> {
              rateLimit(limit);
              response.getHeaders().addDateField("Retry-After", limit.reset().toEpochMilli());
            });
    Refusal refusal = rule.challenge().refusal(denied.reason());
    Optional<String> location =
        refusal.status() == 401 ? login.get().map(WebUrl::toString) : Optional.empty();
    if (location.isPresent() && dialect != ProxyDialect.NGINX) {
      response
          .getHeaders()
          .add(HttpHeader.LOCATION, location.get())
          .add(HttpHeader.CACHE_CONTROL, "no-cache, no-store");
      response.setStatus(302);
      callback.succeeded();
      return;
    }
    location.ifPresent(url -> header("X-Error-Location", url));
    refuse(refusal);
  }

  /** Behind nginx a 401 leads to login, which a script cannot follow, so a script gets 403. */
  void refuse(Refusal refusal) {
    boolean nginx = dialect == ProxyDialect.NGINX;
    boolean script =
        nginx
            && refusal.status() == 401
            && "XMLHttpRequest".equalsIgnoreCase(request.getHeaders().get("X-Requested-With"));
    (script ? refusal.withStatus(403) : refusal).send(response, nginx, callback);
  }

  private void pass(Optional<String> bearer) {
    HttpFields.Mutable headers = response.getHeaders();
    List<String> authorizations =
        bearer.isPresent() ? List.of("Bearer " + bearer.get()) : presented.otherAuthorizations();
    for (String value :
        authorizations.isEmpty() && sendsEmptyHeaders() ? List.of("") : authorizations) {
      headers.add(HttpHeader.AUTHORIZATION, value);
    }
    if (!presented.otherCookies().isEmpty() || sendsEmptyHeaders()) {
      headers.add(HttpHeader.COOKIE, presented.otherCookies());
    }
    headers.add(JSON).add(LENGTH);
    response.write(true, ByteBuffer.wrap(OK), callback);
  }

  /** Where a header is absent, some proxies pass on the client's own copy, or a placeholder. */
  private boolean sendsEmptyHeaders() {
    return dialect != ProxyDialect.NGINX;
  }

  private void identity(String name, Optional<String> value) {
    if (value.isPresent() || sendsEmptyHeaders()) {
      header(name, value.orElse(""));
    }
  }

  private void rateLimit(RateLimit limit) {
    header("X-RateLimit-Limit", Long.toString(limit.limit()));
    header("X-RateLimit-Remaining", Long.toString(limit.remaining()));
    header("X-RateLimit-Used", Long.toString(limit.used()));
    header("X-RateLimit-Reset", Long.toString(limit.reset().getEpochSecond()));
    header("X-RateLimit-Resource", headerText(limit.service()));
  }

  private void header(String name, String value) {
    response.getHeaders().add(new HttpField(null, name, value));
  }

  /** Returns text as the bytes of its UTF-8, which Jetty writes one to a character. */
  private static String headerText(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return new String(Text.tidy(text).orElse("").getBytes(UTF_8), ISO_8859_1);
      }
    }
    return text;
  }
}
