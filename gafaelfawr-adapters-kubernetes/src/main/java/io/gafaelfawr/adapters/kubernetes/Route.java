package io.gafaelfawr.adapters.kubernetes;

import static io.gafaelfawr.adapters.kubernetes.TemplateAnnotations.CLASS;
import static io.gafaelfawr.adapters.kubernetes.TemplateAnnotations.CLASS_ANNOTATION;
import static io.gafaelfawr.adapters.kubernetes.TemplateAnnotations.NGINX;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import io.fabric8.kubernetes.api.model.networking.v1.HTTPIngressPath;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.IngressRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One path of an Ingress, ours or anyone's.
 *
 * @param owners the {@link Ownership#key} of each resource that owns the Ingress
 * @param host empty for every host
 * @param usesRegex whether it makes the controller read its host's paths as regular expressions
 * @param guard the URL at which the controller asks, or empty if the route admits everyone
 */
record Route(
    String namespace,
    String name,
    List<String> owners,
    String host,
    List<String> aliases,
    String path,
    String type,
    boolean usesRegex,
    String guard,
    String backend) {
  static final String KIND = "GafaelfawrIngress";
  static final String EXACT = "Exact";
  static final String PREFIX = "Prefix";
  static final String UNSPECIFIED = "ImplementationSpecific";

  /** Returns the routes that the controller makes of an Ingress. A canary adds none. */
  static List<Route> of(Ingress ingress, IngressController controller) {
    Map<String, String> annotations = ingress.getMetadata().getAnnotations();
    var given = new TemplateAnnotations(annotations);
    if (ingress.getSpec() == null
        || given.isTrue("canary", controller)
        || !(CLASS.equals(ingress.getSpec().getIngressClassName())
            || CLASS.equals(annotations.get(CLASS_ANNOTATION)))) {
      return List.of();
    }
    String namespace = ingress.getMetadata().getNamespace();
    String guard = annotations.getOrDefault(NGINX + "auth-url", "");
    String rewrite = annotations.getOrDefault(NGINX + "rewrite-target", "");
    var routes = new ArrayList<Route>();
    for (IngressRule rule : ingress.getSpec().getRules()) {
      if (rule.getHttp() == null || rule.getHttp().getPaths() == null) {
        continue;
      }
      for (HTTPIngressPath entry : rule.getHttp().getPaths()) {
        String path = Strings.isNullOrEmpty(entry.getPath()) ? "/" : entry.getPath();
        boolean rewrites =
            !rewrite.isEmpty()
                && (controller == IngressController.TRAEFIK || !rewrite.equals(path));
        routes.add(
            new Route(
                namespace,
                ingress.getMetadata().getName(),
                Ownership.ownerKeys(ingress, KIND),
                Strings.nullToEmpty(rule.getHost()),
                given.aliases(),
                path,
                requireNonNullElse(entry.getPathType(), UNSPECIFIED),
                rewrites || given.isTrue("use-regex", controller),
                guard.endsWith("/anonymous") ? "" : guard,
                namespace + "/" + entry.getBackend()));
      }
    }
    return routes;
  }

  /** Returns the {@link Ownership#key} of the Ingress. */
  String ingress() {
    return namespace + "/" + name;
  }

  /** Returns what settles which requests it asks for. */
  List<Object> claim() {
    return List.of(host, path, type, usesRegex, realAliases());
  }

  List<String> realAliases() {
    return aliases.stream().filter(alias -> !Traefik.isPadding(alias)).toList();
  }

  /** Returns whether the other route's host is a wildcard that includes ours. */
  boolean hasHostWithin(Route other) {
    return !host.equals(other.host)
        && (other.host.isEmpty() || other.host.equals(host.replaceFirst("^[^.]+", "*")));
  }

  String describe() {
    return "the %s path %s%s of the Ingress %s".formatted(type, host, path, ingress());
  }
}
