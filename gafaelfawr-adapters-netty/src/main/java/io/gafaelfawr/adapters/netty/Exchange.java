package io.gafaelfawr.adapters.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.CharMatcher;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.InfoRoutes;
import io.gafaelfawr.adapters.http.internal.QuickRoutes;
import io.gafaelfawr.adapters.http.internal.RawPath;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;

/** One request, as the guard reads it. */
final class Exchange implements WebRequest {
  private static final String TOO_LONG =
      "Headers are limited to 64 KiB in " + Decoder.MAX_LINES + " lines";
  private static final Refusal MALFORMED = Refusal.of(400, "invalid_request", "Bad Request");
  private static final CharMatcher NOT_IN_HOST = CharMatcher.anyOf(" \t/\\@?#").precomputed();
  private static final Pattern ABSOLUTE = Pattern.compile("(?i)^https?://[^/?#]*");

  private final HttpRequest request;
  private final Optional<InetAddress> peer;
  private final List<Header> headers;
  private final String target;
  private final String path;
  private final Optional<Refusal> objection;

  /** Whether all of it has come, its body included. */
  boolean complete;

  Exchange(HttpRequest request, Optional<InetAddress> peer) {
    this.request = request;
    this.peer = peer;
    headers = new ArrayList<>(request.headers().size());
    int hosts = 0;
    int size = request.uri().length();
    for (var lines = request.headers().iteratorCharSequence(); lines.hasNext(); ) {
      Map.Entry<CharSequence, CharSequence> line = lines.next();
      var header = new Header(line.getKey().toString(), line.getValue().toString());
      hosts += header.is("Host") ? 1 : 0;
      size += header.name().length() + header.value().length() + 4;
      headers.add(header);
    }
    // Netty reads each byte as a character, and Envoy passes on a client's raw UTF-8.
    String uri = new String(request.uri().getBytes(ISO_8859_1), UTF_8);
    target = uri.startsWith("/") ? uri : ABSOLUTE.matcher(uri).replaceFirst("");
    int question = target.indexOf('?');
    path = question < 0 ? target : target.substring(0, question);
    objection = objection(uri, hosts, size);
  }

  /** Returns the reply, without blocking. */
  CompletionStage<WebReply> answer(QuickRoutes routes) {
    return objection
        .map(Exchange::refuse)
        .or(() -> routes.answer(this))
        .orElseGet(
            () ->
                refuse(
                    RawPath.hasDotSegment(path)
                        ? Refusal.AMBIGUOUS_PATH
                        : InfoRoutes.has(path) ? Refusal.NO_METHOD : Refusal.NO_ROUTE));
  }

  private static CompletionStage<WebReply> refuse(Refusal refusal) {
    return completedFuture(refusal.reply());
  }

  private Optional<Refusal> objection(String uri, int hosts, int size) {
    Throwable fault = request.decoderResult().cause();
    if (fault instanceof TooLongHttpHeaderException
        || fault instanceof TooLongHttpLineException
        || size > Decoder.MAX_HEADERS) {
      return Optional.of(
          Refusal.of(
              fault instanceof TooLongHttpLineException ? 414 : 431, "invalid_request", TOO_LONG));
    }
    String host = request.headers().get(HttpHeaderNames.HOST, "localhost");
    if (fault != null
        || hosts > 1
        || !(isOld() || (hosts == 1 && request.protocolVersion().equals(HttpVersion.HTTP_1_1)))
        || host.isEmpty()
        || NOT_IN_HOST.matchesAnyOf(host)
        || !target.startsWith("/")
        || !(uri.startsWith("/") || uri.endsWith("//" + host + target))
        || method().equals("CONNECT")) {
      return Optional.of(MALFORMED);
    }
    return target.indexOf('#') < 0 ? Optional.empty() : Optional.of(Refusal.AMBIGUOUS_PATH);
  }

  boolean isOld() {
    return request.protocolVersion().equals(HttpVersion.HTTP_1_0);
  }

  /** Returns whether another request can follow on this connection. */
  boolean keepsAlive() {
    return complete && isWellFormed() && HttpUtil.isKeepAlive(request);
  }

  boolean isWellFormed() {
    return objection.isEmpty();
  }

  @Override
  public String method() {
    return request.method().name();
  }

  @Override
  public String origin() {
    return "http://" + request.headers().get(HttpHeaderNames.HOST, "localhost");
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public Optional<String> query() {
    return path.length() == target.length()
        ? Optional.empty()
        : Optional.of(target.substring(path.length() + 1));
  }

  @Override
  public List<Header> headers() {
    return headers;
  }

  @Override
  public Optional<InetAddress> peer() {
    return peer;
  }
}
