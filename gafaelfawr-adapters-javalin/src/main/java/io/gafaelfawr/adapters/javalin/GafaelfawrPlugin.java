package io.gafaelfawr.adapters.javalin;

import static com.google.common.base.Preconditions.checkState;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.GafaelfawrFilter;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.internal.QuickRoutes;
import io.gafaelfawr.adapters.http.internal.Servlets;
import io.gafaelfawr.adapters.http.internal.SessionCookie;
import io.gafaelfawr.adapters.javalin.internal.call.Build;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.adapters.javalin.internal.intake.Front;
import io.gafaelfawr.adapters.javalin.internal.intake.MissedHandlers;
import io.gafaelfawr.adapters.javalin.internal.intake.TableFilter;
import io.gafaelfawr.adapters.javalin.internal.site.OpenApi;
import io.gafaelfawr.adapters.javalin.internal.site.SiteRoutes;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scope;
import io.javalin.config.JavalinState;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.plugin.Plugin;
import io.javalin.websocket.WsContext;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives a Javalin application login at {@code /login}, the token page, the API and the OpenID
 * Connect provider under {@code /auth}, and rules for its own routes. One plugin serves one
 * application.
 */
public final class GafaelfawrPlugin extends Plugin<Void> {
  private static final Logger log = LoggerFactory.getLogger(GafaelfawrPlugin.class);
  private static final String UNREGISTERED =
      "A GafaelfawrPlugin cannot guard WebSockets or other spellings of a path until it is given to"
          + " config.registerPlugin";
  private static final List<HandlerType> AHEAD =
      List.of(HandlerType.BEFORE, HandlerType.BEFORE_MATCHED, HandlerType.WEBSOCKET_BEFORE_UPGRADE);

  private final Guard guard;
  private final Optional<Token> bootstrapToken;
  private final Optional<GafaelfawrFilter> table;
  private final boolean wholeServer;
  private final boolean ingress;
  private final AtomicBoolean watched = new AtomicBoolean();
  private volatile @Nullable Router router;

  private GafaelfawrPlugin(Builder builder) {
    guard = builder.guard.build();
    bootstrapToken = builder.bootstrapToken;
    table = builder.routes.map(routes -> GafaelfawrFilter.of(guard, routes));
    wholeServer = builder.wholeServer;
    ingress = builder.ingress;
  }

  /** Returns a plugin with the defaults of {@link #builder}. */
  public static GafaelfawrPlugin of(Guard guard) {
    return builder(guard).build();
  }

  /** Returns a plugin that guards the application by a table; see {@link Builder#routes}. */
  public static GafaelfawrPlugin of(Guard guard, Routes routes) {
    return builder(guard).routes(routes).build();
  }

  public static Builder builder(Guard guard) {
    return new Builder(guard);
  }

  /** Returns the version of this release. */
  public static String version() {
    return Build.version();
  }

  /** Returns the OpenAPI document of a whole server, as JSON. */
  public static String openApi() {
    return OpenApi.document().toPrettyString();
  }

  /**
   * Returns a handler that runs the given one only for requests that satisfy the rule. In {@code
   * before}, a refusal also stops the handlers that would follow.
   */
  public Handler guard(AccessRule rule, Handler handler) {
    guard.gate().access().validate(rule);
    return context -> {
      // An error handler has no endpoint of its own: it sees the last that ran, if any did.
      List<HandlerType> ran = context.endpoints().list().stream().map(at -> at.method).toList();
      HandlerType type = ran.isEmpty() ? HandlerType.AFTER : ran.get(ran.size() - 1);
      boolean isBefore = AHEAD.contains(type);
      checkState(!isBefore || router != null || context.statusCode() >= 400, UNREGISTERED);
      if (!admit(context, rule)) {
        if (isBefore) {
          throw stop(context);
        }
      } else if (type.equals(HandlerType.OPTIONS)
          || context.attribute(Servlets.PRINCIPAL) != null) {
        // Only a route for OPTIONS expects a request that has no user.
        handler.handle(context);
      }
    };
  }

  /**
   * Returns a handler for {@code before} that stops the requests that do not satisfy the rule. It
   * also guards the WebSockets at those paths. It leaves the plugin's own routes open, so that
   * people can log in. It fails every request unless the plugin is registered.
   */
  public Handler require(AccessRule rule) {
    guard.gate().access().validate(rule);
    if (router == null && watched.compareAndSet(false, true)) {
      // Javalin tells a handler nothing of its start, and it may be registered after this call.
      CompletableFuture.delayedExecutor(10, TimeUnit.SECONDS)
          .execute(
              () -> {
                if (router == null) {
                  log.error(UNREGISTERED);
                }
              });
    }
    return context -> {
      Router ours = router;
      if (ours == null) {
        throw new IllegalStateException(UNREGISTERED);
      }
      if (!ours.serves(context.req()) && !admit(context, rule)) {
        throw stop(context);
      }
    };
  }

  /** The handlers are dropped first, since the application may catch the exception. */
  private static Stopped stop(Context context) {
    context.skipRemainingHandlers();
    return new Stopped();
  }

  /** Ends a lambda that called one of our handlers, once the refusal has been written. */
  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stopped() {
      super("The request was refused", null, false, false);
    }
  }

  /**
   * Returns who made a request, or throws {@link IllegalStateException} if no rule has identified
   * them.
   */
  public static GafaelfawrPrincipal principal(Context context) {
    return identified(context.req().getAttribute(Servlets.PRINCIPAL));
  }

  /** Returns who opened a WebSocket, or throws as {@link #principal} does. */
  public static GafaelfawrPrincipal socketPrincipal(WsContext socket) {
    return identified(socket.attribute(Servlets.PRINCIPAL));
  }

  private static GafaelfawrPrincipal identified(@Nullable Object attribute) {
    if (attribute instanceof GafaelfawrPrincipal principal) {
      return principal;
    }
    throw new IllegalStateException("No rule has identified this request; give its route one");
  }

  private boolean admit(Context context, AccessRule rule) {
    Optional<WebReply> refusal = Servlets.admit(guard, List.of(rule), context.req(), context.res());
    refusal.ifPresent(
        reply -> {
          Servlets.begin(reply, context.res());
          context.result(reply.body().getBytes(UTF_8));
        });
    return refusal.isEmpty();
  }

  /**
   * Our routes are added at once, so that they come before those that the application adds later.
   */
  @Override
  public void onInitialize(JavalinState javalin) {
    checkState(router == null, "this plugin already serves an application");
    var cookie = new SessionCookie(guard.gate());
    var routes = new Router(javalin, guard, cookie, bootstrapToken);
    AllRoutes.addTo(routes, guard, cookie);
    router = routes;
  }

  @Override
  public void onStart(JavalinState javalin) {
    Router routes = requireNonNull(router);
    javalin.routes.exception(Stopped.class, (stopped, context) -> {});
    // The gateway by itself has no "before" handler that could be missed.
    if (!wholeServer
        || javalin.internalRouter.allHttpHandlers().stream()
            .anyMatch(entry -> !entry.endpoint.method.isHttpMethod())) {
      MissedHandlers.runIn(javalin);
    }
    table.ifPresent(
        filter ->
            javalin.jetty.modifyServletContextHandler(new TableFilter(filter, routes)::addTo));
    var front = new Front(guard, routes, new QuickRoutes(guard, ingress), wholeServer);
    if (wholeServer) {
      new SiteRoutes(guard.gate()).addStatusTo(routes);
      routes.refuseTheRest();
      javalin.jetty.modifyServer(server -> server.setHandler(front));
    } else {
      javalin.jetty.modifyServer(front::standBefore);
    }
  }

  /** Describes a plugin. Nothing is required. */
  public static final class Builder {
    private final Guard.Builder guard;
    private Optional<Token> bootstrapToken = Optional.empty();
    private Optional<Routes> routes = Optional.empty();
    private boolean wholeServer;
    private boolean ingress = true;

    private Builder(Guard guard) {
      this.guard = guard.toBuilder();
    }

    /**
     * Guards the application's handlers, WebSockets, events and static files by a table, and hides
     * our credentials from them. The plugin's own routes need no row. By default only {@link
     * GafaelfawrPlugin#guard} and {@link GafaelfawrPlugin#require} guard anything.
     */
    public Builder routes(Routes table) {
      this.routes = Optional.of(table);
      return this;
    }

    /** Sets a token that can create the first tokens and administrators through the API. */
    public Builder bootstrapToken(Token token) {
      this.bootstrapToken = Optional.of(token);
      return this;
    }

    /** Sets what the token page and refusals say of each scope: by default, what the guard does. */
    public Builder scopeDescriptions(Map<Scope, String> descriptions) {
      guard.scopeDescriptions(descriptions);
      return this;
    }

    /**
     * Sets HTML for the foot of the pages for failed logins and refusals: by default, the guard's.
     */
    public Builder errorFooter(String html) {
      guard.errorFooter(html);
      return this;
    }

    /**
     * Makes the gateway the whole server, to stand behind a proxy: off by default. It then also
     * answers {@code /}, {@code /health} and {@code /ingress}, which clients must not reach, and
     * its limits and its form of errors apply to every route.
     */
    public Builder wholeServer(boolean whole) {
      this.wholeServer = whole;
      return this;
    }

    /** Sets whether a whole server answers {@code /ingress}, as it does by default. */
    public Builder ingress(boolean answers) {
      this.ingress = answers;
      return this;
    }

    public GafaelfawrPlugin build() {
      return new GafaelfawrPlugin(this);
    }
  }
}
