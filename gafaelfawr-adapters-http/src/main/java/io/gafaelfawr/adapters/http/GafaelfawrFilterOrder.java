package io.gafaelfawr.adapters.http;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ServletContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Moves the filter with which a container opens WebSockets to the end of the chain, since it
 * answers without calling those behind it. The servlet API neither shows nor changes the order, so
 * this calls the containers' own public methods, by name because we depend on neither.
 */
final class GafaelfawrFilterOrder {
  private static final Pattern UPGRADER =
      Pattern.compile(
          "org\\.eclipse\\.jetty\\..*\\.WebSocketUpgradeFilter|org\\.apache\\..*\\.WsFilter");

  private GafaelfawrFilterOrder() {}

  static void putSocketsLast(ServletContext context) throws ReflectiveOperationException {
    for (var filter : List.copyOf(context.getFilterRegistrations().values())) {
      if (UPGRADER.matcher(String.valueOf(filter.getClassName())).matches()) {
        Object resources = context.getAttribute("org.apache.catalina.resources");
        if (resources == null) {
          inJetty(context, filter.getName());
        } else {
          inTomcat(get(resources, "getContext"), filter.getName());
        }
      }
    }
  }

  private static void inJetty(ServletContext context, String name)
      throws ReflectiveOperationException {
    Object handler = get(get(context, "getContextHandler"), "getServletHandler");
    Object[] mappings = (Object[]) get(handler, "getFilterMappings");
    List<Object> last = named(mappings, name);
    Arrays.sort(mappings, Comparator.comparing(last::contains));
    give(handler, "setFilterMappings", mappings);
  }

  private static void inTomcat(Object context, String name) throws ReflectiveOperationException {
    for (Object mapping : named((Object[]) get(context, "findFilterMaps"), name)) {
      give(context, "removeFilterMap", mapping);
      give(context, "addFilterMap", mapping);
    }
  }

  private static List<Object> named(Object[] mappings, String name)
      throws ReflectiveOperationException {
    var found = new ArrayList<Object>();
    for (Object mapping : mappings) {
      if (name.equals(get(mapping, "getFilterName"))) {
        found.add(mapping);
      }
    }
    return found;
  }

  private static Object get(Object owner, String method) throws ReflectiveOperationException {
    return requireNonNull(owner.getClass().getMethod(method).invoke(owner));
  }

  private static void give(Object owner, String method, Object value)
      throws ReflectiveOperationException {
    owner.getClass().getMethod(method, value.getClass()).invoke(owner, value);
  }
}
