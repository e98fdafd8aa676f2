package io.gafaelfawr.adapters.javalin.internal.intake;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.gafaelfawr.adapters.http.internal.Spellings;
import io.javalin.config.JavalinState;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.servlet.JavalinServletContext;
import io.javalin.http.servlet.Task;
import io.javalin.router.ParsedEndpoint;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import kotlin.Unit;

/**
 * Runs the {@code before} handlers that Javalin passes over: all of them for a WebSocket, and those
 * whose path a request spells in another way. Any of them may hold a rule inside a lambda, where we
 * cannot see it.
 */
public final class MissedHandlers {
  private final JavalinState javalin;
  private final Handler forRoutes =
      context -> runNext(context, HandlerType.BEFORE, HandlerType.BEFORE_MATCHED);
  private final Handler forSockets =
      context -> runNext(context, HandlerType.WEBSOCKET_BEFORE_UPGRADE);

  private MissedHandlers(JavalinState javalin) {
    this.javalin = javalin;
  }

  public static void runIn(JavalinState javalin) {
    var missed = new MissedHandlers(javalin);
    javalin.routes.beforeMatched(missed.forRoutes);
    javalin.routes.wsBeforeUpgrade(missed.forSockets);
  }

  /** Queues the handlers for any reading of the path, but for those that Javalin runs itself. */
  private void runNext(Context context, HandlerType... usual) {
    String routed =
        context.path().startsWith(context.contextPath())
            ? context.path().substring(context.contextPath().length())
            : context.path();
    Set<Handler> seen = Sets.newIdentityHashSet();
    seen.addAll(List.of(forRoutes, forSockets));
    var types = new LinkedHashSet<>(List.of(HandlerType.BEFORE, HandlerType.BEFORE_MATCHED));
    for (HandlerType type : usual) {
      types.add(type);
      entries(type, routed).forEach(entry -> seen.add(entry.endpoint.handler));
    }
    var queued = (JavalinServletContext) context;
    var tasks = new ArrayList<Task>();
    Set<String> readings = readings(context, routed);
    for (HandlerType type : types) {
      for (String path : readings) {
        for (ParsedEndpoint entry : entries(type, path)) {
          if (seen.add(entry.endpoint.handler)) {
            tasks.add(
                new Task(
                    true,
                    () -> {
                      entry.handle(queued, path);
                      return Unit.INSTANCE;
                    }));
          }
        }
      }
    }
    Lists.reverse(tasks).forEach(queued.getTasks()::offerFirst);
  }

  private Set<String> readings(Context context, String routed) {
    var readings = new LinkedHashSet<>(List.of(routed));
    readings.addAll(Spellings.readings(context.contextPath(), context.path()));
    if (javalin.resourceHandler != null
        && javalin.internalRouter.findFirstHttpHandlerEntry(context.method(), routed) == null
        && javalin.resourceHandler.canHandle(context)) {
      // Static files ignore a final slash, and a folder answers with its index.
      for (String path : List.copyOf(readings)) {
        String name = path.replaceFirst("/$", "");
        readings.addAll(List.of(name, name + "/"));
        if (path.endsWith("/") || name.lastIndexOf('.') < name.lastIndexOf('/')) {
          readings.add(name + "/index.html");
        }
      }
    }
    return readings;
  }

  private List<ParsedEndpoint> entries(HandlerType type, String path) {
    return javalin.internalRouter.findHttpHandlerEntries(type, path);
  }
}
