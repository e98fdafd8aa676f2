package io.gafaelfawr.adapters.kubernetes;

import static com.google.common.base.Preconditions.checkArgument;
import static io.gafaelfawr.adapters.kubernetes.TemplateAnnotations.CLASS;
import static io.gafaelfawr.adapters.kubernetes.TemplateAnnotations.NGINX;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Strings;
import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableList;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.networking.v1.HTTPIngressPath;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.IngressBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.IngressRule;
import io.fabric8.kubernetes.api.model.networking.v1.IngressSpec;
import io.fabric8.kubernetes.api.model.networking.v1.IngressSpecBuilder;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UsernamePolicy;
import java.util.ArrayList;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a {@code GafaelfawrIngress} into an Ingress, with no I/O.
 *
 * @param checkKnown throws for a scope that the site does not know
 */
record IngressRenderer(
    WebUrl baseUrl,
    WebUrl internalUrl,
    AllowedHosts hosts,
    Consumer<Scopes> checkKnown,
    UsernamePolicy usernames,
    IngressController controller) {
  static final String MANAGED_BY = "app.kubernetes.io/managed-by";
  static final String MANAGER = "Gafaelfawr";
  private static final KubernetesSerialization SERIALIZATION = new KubernetesSerialization();
  private static final ImmutableList<String> LIMITS =
      ImmutableList.of("Limit", "Remaining", "Reset", "Resource", "Used");

  private static final String HEADERS =
      "Authorization,Cookie,X-Auth-Request-Email,X-Auth-Request-Service,X-Auth-Request-Token,X-Auth-Request-User";

  /** What Traefik takes as a path of the type Exact or Prefix. */
  private static final Pattern PLAIN_PATH = Pattern.compile("/[\\w./-]*");

  /** What ingress-nginx takes as {@code auth-url}. It has no place for an escape. */
  private static final Pattern PLAIN_URL = Pattern.compile("[\\w.~/:?&=,$-]*");

  /** Returns the Ingress, or throws with the reason why the resource cannot have one. */
  Ingress render(GenericKubernetesResource resource) {
    Spec whole = Spec.of(resource);
    var config = new IngressConfig(whole.at("config"));
    Spec template = whole.at("template");
    Spec metadata = template.at("metadata");
    checkArgument(
        metadata.text("namespace").stream()
            .allMatch(name -> name.equals(resource.getMetadata().getNamespace())),
        "template.metadata.namespace must be the resource's own");
    Map<String, String> labels = metadata.textMap("labels");
    labels.put(MANAGED_BY, MANAGER);
    Map<String, String> annotations = annotations(config, metadata.textMap("annotations"));
    checkKnown.accept(config.scopes());
    Ingress ingress =
        new IngressBuilder()
            .withMetadata(
                Ownership.metadata(resource, metadata.requiredText("name"), labels, annotations))
            .withSpec(spec(template.at("spec"), config))
            .build();
    if (controller == IngressController.TRAEFIK) {
      Traefik.raiseExactPaths(ingress);
    }
    return ingress;
  }

  /** Names what a valid resource asks for and the controller passes over. */
  Optional<String> caveat(GenericKubernetesResource resource) {
    if (controller != IngressController.TRAEFIK) {
      return Optional.empty();
    }
    Spec whole = Spec.of(resource);
    Spec metadata = whole.at("template").at("metadata");
    var ignored = new ArrayList<>(Traefik.ignored(metadata.textMap("annotations").keySet()));
    if (whole.at("config").has("authCacheDuration")) {
      ignored.add("config.authCacheDuration");
    }
    return ignored.isEmpty()
        ? Optional.empty()
        : Optional.of("Traefik ignores " + String.join(", ", ignored));
  }

  private IngressSpec spec(Spec template, IngressConfig config) {
    IngressSpec given;
    try {
      given = SERIALIZATION.convertValue(template.fields(), IngressSpec.class);
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(
          "template.spec is not that of an Ingress: " + Throwables.getRootCause(e).getMessage(), e);
    }
    checkArgument(
        given.getRules() != null && !given.getRules().isEmpty(), "template.spec.rules is required");
    checkArgument(
        template.text("ingressClassName").orElse(CLASS).equals(CLASS),
        "template.spec.ingressClassName must be nginx, for Traefik too");
    given.getRules().forEach(rule -> complete(rule, config));
    return new IngressSpecBuilder()
        .withIngressClassName(CLASS)
        .withRules(given.getRules())
        .withTls(given.getTls())
        .build();
  }

  /** An API server may have dropped a misspelt host or path, so a missing one does not mean all. */
  private void complete(@Nullable IngressRule rule, IngressConfig config) {
    if (rule == null || rule.getHost() == null) {
      throw new IllegalArgumentException(
          "Each of template.spec.rules needs a host. Write host: \"\" for every host");
    }
    String host = rule.getHost().isEmpty() ? "(any)" : rule.getHost();
    checkArgument(
        config.isAnonymous()
            || !config.allowsCookies()
            || hosts.allows(host.toLowerCase(Locale.ROOT)),
        "The host %s is not allowed, since the site's cookie is not for it. Set allowCookies to false",
        host);
    if (rule.getHttp() != null && rule.getHttp().getPaths() != null) {
      rule.getHttp().getPaths().forEach(this::complete);
    }
  }

  private void complete(@Nullable HTTPIngressPath path) {
    if (path == null || Strings.isNullOrEmpty(path.getPath())) {
      throw new IllegalArgumentException(
          "Each of a rule's paths needs a path. Write path: / for the whole host");
    }
    path.setPathType(requireNonNullElse(path.getPathType(), Route.UNSPECIFIED));
    checkArgument(
        controller != IngressController.TRAEFIK
            || path.getPathType().equals(Route.UNSPECIFIED)
            || PLAIN_PATH.matcher(path.getPath()).matches(),
        "The path %s needs pathType ImplementationSpecific, or Traefik drops the Ingress",
        path.getPath());
  }

  private Map<String, String> annotations(IngressConfig config, Map<String, String> annotations) {
    String target = config.authTarget(usernames, controller);
    Optional<String> cacheDuration = config.cacheDuration();
    var given = new TemplateAnnotations(Map.copyOf(annotations));
    given.check(config, controller, hosts);
    annotations.put(NGINX + "auth-method", "GET");
    String url = internalUrl.resolve(target).toString();
    annotations.put(NGINX + "auth-url", url);
    if (controller == IngressController.TRAEFIK) {
      // Traefik removes a client's own copy of just the headers that are listed.
      annotations.put(
          NGINX + "auth-response-headers",
          HEADERS + ",X-Auth-Request-Groups,X-Auth-Request-Uid,X-Auth-Request-Gid");
      return annotations;
    }
    checkArgument(
        PLAIN_URL.matcher(url).matches(),
        "ingress-nginx drops an Ingress whose auth-url is %s. Use only letters, digits and . _ - : / in a service's name and in baseInternalUrl",
        url);
    annotations.put(NGINX + "auth-response-headers", HEADERS);
    if (config.redirectsToLogin()) {
      annotations.put(NGINX + "auth-signin", baseUrl.resolve("/login").toString());
    }
    cacheDuration.ifPresent(
        duration -> {
          annotations.put(NGINX + "auth-cache-key", String.join("", config.cacheKey()));
          // The key does not tell a browser from a program, so one would get the other's challenge.
          String statuses = config.challengeDependsOnClient() ? "200 202 " : "200 202 401 ";
          annotations.put(NGINX + "auth-cache-duration", statuses + duration);
        });
    if (!config.isAnonymous()) {
      annotations.put(NGINX + "configuration-snippet", given.completeSnippet() + snippet());
    }
    return annotations;
  }

  private static String snippet() {
    var variables =
        new TreeMap<>(
            Map.of(
                "error_body",
                "x_error_body",
                "retry_after",
                "retry_after",
                "status",
                "x_error_status",
                "www_authenticate",
                "www_authenticate"));
    LIMITS.stream()
        .map(name -> "ratelimit_" + name.toLowerCase(Locale.ROOT))
        .forEach(name -> variables.put(name, "x_" + name));
    var lines = new StringBuilder();
    variables.forEach(
        (variable, header) ->
            lines.append(
                "auth_request_set $auth_%s $upstream_http_%s;\n".formatted(variable, header)));
    LIMITS.forEach(
        name ->
            lines.append(
                "more_set_headers \"X-RateLimit-%s: $auth_ratelimit_%s\";\n"
                    .formatted(name, name.toLowerCase(Locale.ROOT))));
    return lines.append("error_page 403 = @autherror;\n").toString();
  }
}
