package io.gafaelfawr.adapters.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.user.UsernamePolicy;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IngressRendererTest {
  static final String NGINX = "nginx.ingress.kubernetes.io/";
  private static final IngressRenderer RENDERER =
      new IngressRenderer(
          WebUrl.parse("https://site.example"),
          WebUrl.parse("http://gate:8080"),
          new AllowedHosts("site.example", false),
          scopes -> {},
          UsernamePolicy.STRICT,
          IngressController.INGRESS_NGINX);

  static GenericKubernetesResource resource(
      String name, String config, String host, String snippet) {
    GenericKubernetesResource resource =
        new KubernetesSerialization()
            .unmarshal(
                """
        apiVersion: gafaelfawr.lsst.io/v1alpha1
        kind: GafaelfawrIngress
        metadata: {name: %1$s, namespace: apps}
        config: %2$s
        template:
          metadata: {name: %1$s, labels: {team: a}, annotations: {%3$sconfiguration-snippet: "%4$s"}}
          spec: {rules: [{host: %5$s, http: {paths: [{path: /, backend: {service: {name: app, port: {number: 80}}}}]}}]}
        """
                    .formatted(name, config, NGINX, snippet, host),
                GenericKubernetesResource.class);
    return resource;
  }

  private static Map<String, String> annotations(String config, String snippet) {
    return RENDERER
        .render(resource("app", config, "site.example", snippet))
        .getMetadata()
        .getAnnotations();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{scopes: {all: []}, baseUrl: x, replace403: true}|/ingress/auth",
        "{scopes: {all: []}, authType: any, loginRedirect: true}|/ingress/auth?auth_type=any",
        "{scopes: {anonymous: true}, service: a, loginRedirect: false}|/ingress/anonymous",
        "{scopes: {all: ['read:a']}, delegate: {notebook: {}}, service: a/b}|/ingress/auth?notebook=true&scope=read:a&service=a/b",
        "{username: ada, userDomain: true, service: s, scopes: {any: [a, b]}, onlyServices: [o], delegate: {internal: {service: s, scopes: [c]}, minimumLifetime: 600, useAuthorization: true}, authType: basic, allowOptions: true, allowCookies: false}|/ingress/auth?allow_cookies=false&allow_options=true&auth_type=basic&delegate_to=s&delegate_scope=c&minimum_lifetime=600&use_authorization=true&only_service=o&scope=a&scope=b&satisfy=any&service=s&user_domain=true&username=ada"
      })
  void theConfigBecomesTheQuery(String config, String target) {
    assertThat(annotations(config, ""))
        .containsEntry(NGINX + "auth-url", "http://gate:8080" + target);
  }

  @Test
  void aChallengeThatDependsOnTheClientIsNotCached() {
    assertThat(annotations("{scopes: {all: []}, authType: any, authCacheDuration: 5m}", ""))
        .containsEntry(NGINX + "auth-cache-duration", "200 202 5m");
  }

  @Test
  void loginCachingAndTheSnippetAreAnnotations() {
    Map<String, String> annotations =
        annotations(
            "{scopes: {all: []}, loginRedirect: true, authCacheDuration: 5m}",
            "add_header A '}'; # it's ours");
    assertThat(annotations)
        .containsEntry(NGINX + "auth-signin", "https://site.example/login")
        .containsEntry(NGINX + "auth-cache-duration", "200 202 401 5m");
    assertThat(annotations.get(NGINX + "configuration-snippet"))
        .startsWith("add_header A '}'; # it's ours\nauth_request_set")
        .contains("$auth_status $upstream_http_x_error_status;")
        .endsWith("error_page 403 = @autherror;\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"} location /open {", "if ($a) {", "set $a 'b;", "return 200"})
  void aSnippetCannotSwallowOrEscapeOurs(String snippet) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> annotations("{scopes: {all: []}}", snippet))
        .withMessageContaining("unclosed");
  }

  @Test
  void aDottedUsernameNeedsTheSetting() {
    String config = "{scopes: {all: []}, username: cora.vale}";
    assertThatIllegalArgumentException()
        .isThrownBy(() -> annotations(config, ""))
        .withMessageContaining("usernames: posix");
    var posix =
        new IngressRenderer(
            RENDERER.baseUrl(),
            RENDERER.internalUrl(),
            RENDERER.hosts(),
            scopes -> {},
            UsernamePolicy.POSIX,
            IngressController.INGRESS_NGINX);
    assertThat(
            posix
                .render(resource("app", config, "site.example", ""))
                .getMetadata()
                .getAnnotations())
        .containsEntry(NGINX + "auth-url", "http://gate:8080/ingress/auth?username=cora.vale");
  }

  private static Map<String, String> render(IngressController controller, String yaml) {
    return new IngressRenderer(
            RENDERER.baseUrl(),
            RENDERER.internalUrl(),
            RENDERER.hosts(),
            scopes -> {},
            UsernamePolicy.STRICT,
            controller)
        .render(parse(yaml))
        .getMetadata()
        .getAnnotations();
  }

  private static GenericKubernetesResource parse(String yaml) {
    return new KubernetesSerialization().unmarshal(yaml, GenericKubernetesResource.class);
  }

  private static final String PLAIN =
      """
    apiVersion: gafaelfawr.lsst.io/v1alpha1
    kind: GafaelfawrIngress
    metadata: {name: app, namespace: apps}
    config: {scopes: {all: [a]}, userDomain: true, loginRedirect: true}
    template:
      metadata: {name: app, annotations: {}}
      spec:
        tls: [{secretName: s}]
        rules: [{host: site.example, http: {paths: [{path: /a, backend: {service: {port: {number: 80}}}}]}}]
    """;

  private static String annotated(String annotation) {
    return PLAIN.replace("annotations: {}", "annotations: {" + NGINX + annotation + "}");
  }

  @Test
  void traefikGetsNoSnippetSignInOrCache() {
    assertThat(
            render(
                IngressController.TRAEFIK,
                annotated("auth-url: elsewhere")
                    .replace("userDomain: true", "authCacheDuration: 5m")))
        .containsOnlyKeys(
            NGINX + "auth-url", NGINX + "auth-method", NGINX + "auth-response-headers")
        .containsEntry(
            NGINX + "auth-url", "http://gate:8080/ingress/forward?scope=a&login_redirect=true");
  }

  @Test
  void aPassForOneUsersDomainIsNotCachedForAnothers() {
    assertThat(
            render(
                IngressController.INGRESS_NGINX,
                PLAIN.replace("loginRedirect: true", "authCacheDuration: 5m")))
        .containsEntry(
            NGINX + "auth-cache-key", "$request_method$http_cookie$http_authorization$host");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "path:|Path:|template.spec.rules[0].http.paths[0].Path; did you mean path?",
        "host:|hosts:|template.spec.rules[0].hosts; did you mean host?",
        "number:|numbr:|backend.service.port.numbr; did you mean number?",
        "secretName:|secret_name:|template.spec.tls[0].secret_name; did you mean secretName?",
        "userDomain:|userdomain:|config.userdomain; did you mean userDomain?",
        "all: [a]|all: [a], username: ada|Unknown field config.scopes.username.",
        "userDomain: true|delegate: {notebook: {scopes: [a]}}|config.delegate.notebook.scopes",
        "annotations:|annotation:|template.metadata.annotation; did you mean annotations?",
        "config:|confg:|Unknown field confg; did you mean config?",
        "host: site.example,|``|needs a host",
        "path: /a,|``|needs a path",
        "tls: [{secretName: s}]|ingressClassName: other|must be nginx",
        "annotations: {}|annotations: {kubernetes.io/ingress.class: other}|must be nginx",
        "annotations: {}|namespace: other|the resource's own"
      })
  void aSlipIsNamedAndWidensNothing(String right, String wrong, String message) {
    for (IngressController controller : IngressController.values()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> render(controller, PLAIN.replace(right, wrong)))
          .withMessageContaining(message);
    }
  }

  @Test
  void aTokensUnknownFieldIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Spec.of(
                        parse(
                            """
      apiVersion: gafaelfawr.lsst.io/v1alpha1
      kind: GafaelfawrServiceToken
      metadata: {name: a}
      spec: {service: bot-a, scope: [a]}
      """))
                    .at("spec"))
        .withMessage("Unknown field spec.scope; did you mean scopes?");
  }

  @Test
  void aSlipThatTheApiServerDroppedIsFoundInTheAppliedManifest() {
    String applied =
        PLAIN.replace(
            "namespace: apps",
            "annotations: {kubectl.kubernetes.io/last-applied-configuration: '{\"config\": {\"userName\": \"ada\", \"retired\": 1}}'}");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> render(IngressController.TRAEFIK, applied))
        .withMessage(
            "Unknown field config.userName in the manifest last applied; did you mean username?");
    assertThat(
            render(IngressController.TRAEFIK, applied.replace("userDomain: true", "username: ada"))
                .get(NGINX + "auth-url"))
        .contains("username=ada");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "satisfy: any",
        "ssl-passthrough: 'True'",
        "canary: 'true'",
        "custom-http-errors: '401', " + NGINX + "default-backend: app",
        "server-alias: other.example.net",
        "auth-snippet: 'return 200;'",
        "auth-proxy-set-headers: map",
        "auth-cache-key: $http_cookie",
        "configuration-snippet: 'allow all; satisfy \"any\";'",
        "server-snippet: 'auth_request off;'"
      })
  void anAnnotationCannotLiftTheGuard(String annotation) {
    for (IngressController controller : IngressController.values()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> render(controller, annotated(annotation)))
          .withMessageContaining(annotation.substring(0, annotation.indexOf(':')) + " is refused");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "denylist-source-range: 10.0.0.0/8",
        "enable-modsecurity: 'true'",
        "auth-tls-match-cn: CN=a",
        "auth-type: basic",
        "from-to-www-redirect: 'true'",
        "upstream-vhost: ada.site.example",
        "configuration-snippet: 'satisfy all;'",
        "server-snippet: 'deny all;'"
      })
  void whatOnlyNginxCanDoIsRefusedForTraefik(String annotation) {
    String name = annotation.substring(0, annotation.indexOf(':'));
    assertThat(render(IngressController.INGRESS_NGINX, annotated(annotation)))
        .containsKey(NGINX + name);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> render(IngressController.TRAEFIK, annotated(annotation)))
        .withMessageContaining(name + " is refused");
  }

  @Test
  void aPathThatTraefikWouldDropIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                render(
                    IngressController.TRAEFIK,
                    PLAIN.replace("path: /a", "path: /a(.*), pathType: Prefix")))
        .withMessageContaining("needs pathType ImplementationSpecific");
  }

  @Test
  void aServicesNameIsEscapedWhereTheControllerTakesEscapes() {
    String odd = PLAIN.replace("userDomain: true", "service: 'a/b&c=\"$d;'");
    assertThat(render(IngressController.TRAEFIK, odd).get(NGINX + "auth-url"))
        .contains("&service=a/b%26c%3D%22%24d%3B&");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> render(IngressController.INGRESS_NGINX, odd))
        .withMessageContaining("ingress-nginx drops");
  }

  @ParameterizedTest
  @CsvSource({"300,300s", "1h30m,5400s", "1h 30m,5400s", "1m30,90s", "1M1w,3196800s", "2d,2d"})
  void aDurationBecomesOneNumberWithOneUnit(String given, String written) {
    assertThat(annotations("{scopes: {all: []}, authCacheDuration: '" + given + "'}", ""))
        .containsEntry(NGINX + "auth-cache-duration", "200 202 401 " + written);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "500ms", "5 m", "300 5m", "1.5h", "5m,403 1y", "99999999999999999999"})
  void aDurationThatNginxCannotCacheForIsRefused(String given) {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> annotations("{scopes: {all: []}, authCacheDuration: '" + given + "'}", ""))
        .withMessageContaining("authCacheDuration");
  }
}
