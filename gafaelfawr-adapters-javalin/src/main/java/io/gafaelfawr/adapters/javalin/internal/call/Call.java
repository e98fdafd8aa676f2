package io.gafaelfawr.adapters.javalin.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Suppliers;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.ErrorPage;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.Presented;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.RefusalPages;
import io.gafaelfawr.adapters.http.internal.Servlets;
import io.gafaelfawr.adapters.http.internal.SessionCookie;
import io.gafaelfawr.adapters.http.internal.input.Decoding;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.JsonText;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;

/** One request to a blocking route, and its reply. */
public final class Call {
  /** The attribute of a request that holds its whole body. */
  public static final String BODY = Call.class.getName() + ".body";

  public static final int MAX_BODY = 1 << 20;
  public static final Refusal TOO_LARGE =
      Refusal.of(413, "body_too_large", "A request's body is limited to 1 MiB");
  private static final int MAX_REPLY_HEADERS = 64 << 10;

  public final Context context;
  public final Doorkeeper door;
  private final WebRequest request;
  private final UsernamePolicy usernames;
  private final Optional<InetAddress> address;
  private final Presented presented;
  private final SessionCookie cookie;
  private final Guard guard;
  private final Supplier<BrowserSession> session;
  private Optional<Decision.Denied> denial = Optional.empty();

  Call(Context context, Guard guard, SessionCookie cookie, Doorkeeper door) {
    this.context = context;
    this.door = door;
    this.usernames = guard.gate().usernames();
    this.cookie = cookie;
    this.guard = guard;
    this.request = Servlets.asSent(context.req());
    this.address = guard.addressOf(request);
    this.presented = Presented.in(request.headers());
    this.session = Suppliers.memoize(() -> cookie.session(presented));
  }

  public Optional<InetAddress> address() {
    return address;
  }

  public Presented presented() {
    return presented;
  }

  public BrowserSession session() {
    return session.get();
  }

  public boolean isRead() {
    return request.method().equals("GET") || request.method().equals("HEAD");
  }

  public Optional<String> header(String name) {
    return request.header(name);
  }

  /** Returns the scheme and host by which the client reached us. */
  public String origin() {
    return Links.origin(request);
  }

  /** Returns the path by which clients reach one of our routes. */
  public String publicPath(String route) {
    return Links.basePath(guard.gate()) + route;
  }

  /** Returns this request's URL as the client wrote it, without the query. */
  public String publicUrl() {
    return origin() + publicPath(route());
  }

  private String route() {
    return context.path().substring(context.req().getContextPath().length());
  }

  public boolean isNavigation() {
    return ErrorPage.isNavigation(request);
  }

  /** Notes why the credentials were denied, for the page that says so. */
  void denied(Decision.Denied denied) {
    denial = Optional.of(denied);
  }

  public TokenData token() {
    return door.token(this);
  }

  public Caller caller() {
    return Caller.of(token(), address);
  }

  /** Returns a caller with {@code admin:token}, so that others learn nothing from validation. */
  public Caller admin() {
    Caller caller = caller();
    caller.require(Scope.ADMIN_TOKEN);
    return caller;
  }

  public Caller adminOrBootstrap() {
    return door.adminOrBootstrap(this);
  }

  public <T> T path(String name, Function<String, T> parser) {
    try {
      return parser.apply(context.pathParam(name));
    } catch (IllegalArgumentException e) {
      throw InvalidInputException.of("value_error", String.valueOf(e.getMessage()), "path", name);
    }
  }

  public Username username() {
    return path("username", usernames::parse);
  }

  /** Reads a field of a body or query as a username that this site accepts. */
  public Optional<Username> username(Input field) {
    return field.as(usernames::parse);
  }

  public TokenKey key() {
    return path("key", TokenKey::of);
  }

  public Input query() {
    return Input.ofQuery("query", context.queryString());
  }

  /** Returns a JSON body, whatever its content type says. Its check refuses misspelt fields. */
  public Input body() {
    try {
      Input body = Input.of(JsonText.parse(Decoding.text(bytes())), "body").required();
      body.findings().refuseSlips();
      return body;
    } catch (IllegalArgumentException e) {
      throw InvalidInputException.of("json_invalid", String.valueOf(e.getMessage()), "body");
    }
  }

  public Input form() {
    return Input.ofQuery("body", new String(bytes(), UTF_8));
  }

  /** Where the plugin does not run in Javalin's own server, nothing has read the body yet. */
  private byte[] bytes() {
    if (context.req().getAttribute(BODY) instanceof byte[] whole) {
      return whole;
    }
    try {
      byte[] bytes = context.bodyInputStream().readNBytes(MAX_BODY + 1);
      if (bytes.length > MAX_BODY) {
        throw TOO_LARGE.thrown();
      }
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Replaces a reply whose headers have grown past the limit, by repeating what the client sent.
   */
  void checkReplyHeaders() {
    List<String> growing = List.of("Location", "Link", "Set-Cookie");
    if (growing.stream()
            .flatMap(name -> context.res().getHeaders(name).stream())
            .mapToInt(String::length)
            .sum()
        > MAX_REPLY_HEADERS - 1024) {
      growing.forEach(context::removeHeader);
      throw Refusal.of(
              431,
              "invalid_request",
              "The reply's headers would exceed 64 KiB; send shorter parameters")
          .thrown();
    }
  }

  public void setSession(BrowserSession replacement) {
    context.header("Set-Cookie", cookie.header(replacement));
  }

  /**
   * Stores a session with its other tabs' logins, which a browser shows only to the login route.
   */
  public void setSessionAndLogins(BrowserSession replacement) {
    cookie
        .headers(replacement, presented)
        .forEach(header -> context.res().addHeader("Set-Cookie", header));
  }

  public void json(JsonNode body) {
    json(200, body);
  }

  public void json(int status, JsonNode body) {
    context.status(status).contentType("application/json").result(Json.bytes(body));
  }

  /** Sends a body that holds a secret, which no cache may keep. */
  public void secretJson(int status, JsonNode body) {
    context.header("Cache-Control", "no-store");
    json(status, body);
  }

  public <T> void json(Collection<T> items, Function<T, JsonNode> view) {
    json(Json.array().addAll(items.stream().map(view).toList()));
  }

  public void noContent() {
    context.status(204);
  }

  public void redirect(int status, Object url) {
    context
        .status(status)
        .header("Location", url.toString())
        .header("Cache-Control", "no-cache, no-store");
  }

  public void send(WebReply reply) {
    Servlets.begin(reply, context.res());
    context.result(reply.body().getBytes(UTF_8));
  }

  /**
   * The API words its refusals as the ingress route does, as the reference's does. Elsewhere, a
   * person gets a page.
   */
  public void refuse(Refusal refusal) {
    if (context.res().isCommitted()) {
      // Part of a long list is out. Cutting the connection keeps it from passing for the whole.
      ServletContextRequest.getServletContextRequest(context.req())
          .getConnectionMetaData()
          .getConnection()
          .getEndPoint()
          .close();
      return;
    }
    context.res().resetBuffer();
    if (isNavigation() && !route().startsWith(Router.API)) {
      var pages = new RefusalPages(guard.gate(), guard.scopeDescriptions(), guard.errorFooter());
      String html =
          denial
              .map(
                  denied ->
                      Futures.await(
                          pages.of(
                              refusal,
                              denied,
                              AccessRule.allOf(),
                              session().credentials().isPresent())))
              .orElseGet(() -> pages.of(refusal));
      send(refusal.asPage(html, List.of()));
      return;
    }
    Servlets.begin(refusal.reply(true, List.of()), context.res());
    context.contentType("application/json").result(refusal.body().getBytes(UTF_8));
  }
}
