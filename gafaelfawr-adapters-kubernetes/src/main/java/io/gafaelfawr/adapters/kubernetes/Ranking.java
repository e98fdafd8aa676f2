package io.gafaelfawr.adapters.kubernetes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds where the controller would not give a request to the route that it belongs to: that of the
 * most specific host, and there of the longest path. It does no I/O.
 */
final class Ranking {
  /** What goes wrong, and the routes that take part. */
  record Clash(String message, List<Route> parties) {}

  private final IngressController controller;
  private final List<Reading> readings;

  /** For each host whose paths are read as regular expressions, a route that causes it. */
  private final Map<String, Route> regexHosts = new HashMap<>();

  private Ranking(IngressController controller, List<Route> routes) {
    this.controller = controller;
    routes.stream()
        .filter(Route::usesRegex)
        .forEach(route -> regexHosts.putIfAbsent(route.host(), route));
    readings =
        routes.stream()
            .map(route -> new Reading(route, controller, regexHosts.containsKey(route.host())))
            .toList();
  }

  /** Returns the clashes in which one Ingress's routes take part, or that they cause. */
  static List<Clash> clashes(IngressController controller, List<Route> own, List<Route> others) {
    var ranking = new Ranking(controller, Stream.concat(others.stream(), own.stream()).toList());
    List<Reading> theirs = ranking.readings.subList(0, others.size());
    var clashes = new ArrayList<Clash>();
    for (Reading mine : ranking.readings.subList(others.size(), ranking.readings.size())) {
      ranking.readings.forEach(other -> ranking.compare(mine, other).ifPresent(clashes::add));
      theirs.forEach(other -> ranking.compare(other, mine).ifPresent(clashes::add));
    }
    if (ranking.regexHosts.values().stream().anyMatch(own::contains)) {
      clashes.addAll(ranking.caused(new Ranking(controller, others)));
    }
    if (controller == IngressController.TRAEFIK && !own.isEmpty()) {
      sameName(own.get(0), others).ifPresent(clashes::add);
    }
    return clashes;
  }

  /** Returns the clashes among the routes of an earlier ranking, which come first in this one. */
  private List<Clash> caused(Ranking before) {
    var clashes = new ArrayList<Clash>();
    for (int i = 0; i < before.readings.size(); i++) {
      for (int j = 0; j < before.readings.size(); j++) {
        Optional<Clash> now = compare(readings.get(i), readings.get(j));
        if (now.isPresent()
            && before.compare(before.readings.get(i), before.readings.get(j)).isEmpty()) {
          clashes.add(now.get());
        }
      }
    }
    return clashes;
  }

  private static Optional<Clash> sameName(Route own, List<Route> others) {
    String name = Traefik.routerName(own);
    return others.stream()
        .filter(other -> Traefik.routerName(other).equals(name))
        .findFirst()
        .map(
            other ->
                new Clash(
                    "Traefik calls both of the Ingresses %s and %s %s, and would drop a route. Rename one"
                        .formatted(own.ingress(), other.ingress(), name),
                    List.of(own, other)));
  }

  private Optional<Clash> compare(Reading narrow, Reading wide) {
    Route inner = narrow.route;
    Route outer = wide.route;
    if (inner.guard().equals(outer.guard()) && inner.backend().equals(outer.backend())) {
      return Optional.empty();
    }
    if (!inner.host().equals(outer.host())) {
      // nginx settles the host before it looks at any path.
      return controller == IngressController.TRAEFIK
              && wide.rank >= narrow.rank
              && inner.hasHostWithin(outer)
              && (wide.reaches(narrow) || narrow.reaches(wide))
          ? taken(
              inner, outer, "Traefik does not prefer a host to a wildcard. Keep the paths apart")
          : Optional.empty();
    }
    if (narrow.depth < wide.depth || !wide.reaches(narrow)) {
      return Optional.empty();
    }
    if (narrow.depth == wide.depth) {
      return isSamePath(narrow, wide)
          ? taken(inner, outer, "Both ask for the same requests. Remove one")
          : Optional.empty();
    }
    return nested(narrow, wide);
  }

  /** Of two different expressions with one stem, the longer is the longest path. */
  private static boolean isSamePath(Reading narrow, Reading wide) {
    return narrow.pattern
        ? narrow.route.path().equals(wide.route.path())
        : !wide.pattern || (wide.rank >= narrow.rank && wide.matches(narrow.stem, false));
  }

  private Optional<Clash> nested(Reading narrow, Reading wide) {
    Route inner = narrow.route;
    Route outer = wide.route;
    boolean traefik = controller == IngressController.TRAEFIK;
    boolean sameRule = inner.guard().equals(outer.guard());
    if (traefik && !sameRule && !outer.realAliases().isEmpty()) {
      return taken(
          inner, outer, "Traefik gives a server-alias to one Ingress. Write a rule for each host");
    }
    if (wide.rank >= narrow.rank) {
      return taken(
          inner,
          outer,
          traefik && inner.type().equals(Route.EXACT)
              ? "Make it a Prefix, or give it a GafaelfawrIngress with a host and only Exact paths"
              : "The longer text wins. Lengthen the narrower path, as with (/|$)(.*)");
    }
    if (narrow.isMisread()) {
      return taken(inner, outer, "A regular expression needs the annotation use-regex");
    }
    if (sameRule || !narrow.loose || inner.type().equals(Route.UNSPECIFIED)) {
      return Optional.empty();
    }
    String advice = "Write %s as an ImplementationSpecific path, with use-regex";
    String ending = inner.type().equals(Route.EXACT) ? "$" : "(/|$)";
    if (inner.type().equals(Route.PREFIX) && inner.path().endsWith("/")) {
      return taken(inner, outer, advice.formatted(narrow.stem + ending));
    }
    // Here /a also matches /ab. That skips a guard only if both lead to one application.
    return !outer.guard().isEmpty()
            && inner.namespace().equals(outer.namespace())
            && (wide.pattern || wide.encloses(narrow))
        ? taken(outer, inner, advice.formatted(narrow.stem + ending))
        : Optional.empty();
  }

  private Optional<Clash> taken(Route from, Route by, String advice) {
    Optional<Route> cause = Optional.ofNullable(regexHosts.get(from.host()));
    return Optional.of(
        new Clash(
            "The controller would give requests for %s to %s. %s%s"
                .formatted(
                    from.describe(),
                    by.describe(),
                    cause
                        .map(Route::ingress)
                        .map(
                            "The Ingress %s makes this host's paths regular expressions. "
                                ::formatted)
                        .orElse(""),
                    advice),
            Stream.concat(Stream.of(from, by), cause.stream()).toList()));
  }
}
