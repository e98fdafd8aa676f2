package io.gafaelfawr.adapters.javalin.internal.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.ingress.ProxyRoutes;
import io.gafaelfawr.history.IpNetwork;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Translates between Jetty's own API and our requests and replies, with no servlet between. */
final class JettyExchange implements WebRequest {
  private static final HttpField JSON = MimeTypes.Type.APPLICATION_JSON.getContentTypeField();

  /** Nearly every reply has this body, so it is encoded once. */
  private static final byte[] PASSED = ProxyRoutes.PASSED.getBytes(UTF_8);

  private static final HttpField PASSED_LENGTH =
      new PreEncodedHttpField(HttpHeader.CONTENT_LENGTH, PASSED.length);

  private final Request request;
  private @Nullable List<Header> headers;

  JettyExchange(Request request) {
    this.request = request;
  }

  @Override
  public String method() {
    return request.getMethod();
  }

  @Override
  public String origin() {
    return request.getHttpURI().getScheme() + "://" + request.getHttpURI().getAuthority();
  }

  @Override
  public String path() {
    return Strings.nullToEmpty(request.getHttpURI().getPath());
  }

  @Override
  public Optional<String> query() {
    return Optional.ofNullable(request.getHttpURI().getQuery());
  }

  @Override
  public List<Header> headers() {
    if (headers == null) {
      HttpFields fields = request.getHeaders();
      headers = new ArrayList<>(fields.size());
      for (int i = 0; i < fields.size(); i++) {
        headers.add(new Header(fields.getField(i).getName(), fields.getField(i).getValue()));
      }
    }
    return headers;
  }

  @Override
  public Optional<InetAddress> peer() {
    if (!(request.getConnectionMetaData().getRemoteSocketAddress()
        instanceof InetSocketAddress peer)) {
      return Optional.empty();
    }
    InetAddress address = peer.getAddress();
    if (address != null && !(address instanceof Inet6Address six && six.getScopeId() != 0)) {
      return Optional.of(address);
    }
    // Jetty leaves unresolved an address that it was set to take from a header.
    String text = address == null ? peer.getHostString() : address.getHostAddress();
    return IpNetwork.parseAddress(text.replaceAll("%.*|[\\[\\]]", ""));
  }

  /** Sends a whole reply without blocking. */
  static void send(WebReply reply, Response response, Callback done) {
    response.setStatus(reply.status());
    HttpFields.Mutable fields = response.getHeaders();
    for (Header header : reply.headers()) {
      fields.add(
          header.equals(Refusal.JSON) ? JSON : new HttpField(null, header.name(), header.value()));
    }
    if (reply.body().equals(ProxyRoutes.PASSED)) {
      fields.add(PASSED_LENGTH);
      response.write(true, ByteBuffer.wrap(PASSED), done);
    } else {
      response.write(true, ByteBuffer.wrap(reply.body().getBytes(UTF_8)), done);
    }
  }
}
