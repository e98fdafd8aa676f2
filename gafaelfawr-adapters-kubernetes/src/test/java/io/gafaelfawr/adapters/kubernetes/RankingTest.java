package io.gafaelfawr.adapters.kubernetes;

import static io.gafaelfawr.adapters.kubernetes.IngressController.INGRESS_NGINX;
import static io.gafaelfawr.adapters.kubernetes.IngressController.TRAEFIK;
import static io.gafaelfawr.adapters.kubernetes.TemplateAnnotations.NGINX;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Collections2;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankingTest {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();
  private static final Map<String, String> TYPES =
      Map.of("=", Route.EXACT, "+", Route.PREFIX, "~", Route.UNSPECIFIED);

  /** Reads a type's sign, a host and a path, and then flags. Each Ingress has a rule of its own. */
  private static List<Route> routes(IngressController controller, String key, String text) {
    List<String> words = Splitter.on(' ').splitToList(text);
    String place = words.get(0);
    int slash = place.indexOf('/');
    List<String> names = Splitter.on('/').splitToList(key);
    Ingress ingress =
        YAML.unmarshal(
            """
            metadata: {namespace: %s, name: %s}
            spec:
              ingressClassName: %s
              rules: [{host: '%s', http: {paths: [{path: '%s', pathType: %s}]}}]
            """
                .formatted(
                    words.contains("elsewhere") ? "other" : names.get(0),
                    names.get(1),
                    words.contains("foreign") ? "other" : "nginx",
                    place.substring(1, slash),
                    place.substring(slash),
                    TYPES.get(place.substring(0, 1))),
            Ingress.class);
    Map<String, String> annotations = ingress.getMetadata().getAnnotations();
    annotations.put(NGINX + "auth-url", words.contains("open") ? "/ingress/anonymous" : key);
    for (String word : words) {
      List<String> pair = Splitter.on(':').splitToList(word);
      if (pair.size() == 2) {
        annotations.put(NGINX + pair.get(0), pair.get(1));
      }
    }
    if (controller == TRAEFIK && !words.contains("by-hand")) {
      Traefik.raiseExactPaths(ingress);
    }
    return Route.of(ingress, controller);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          +h/docs open, +h/docs/private                               ! -         ! -
          +h/docs open, =h/docs/private                               ! -         ! -
          +h/docs open, =h/docs                                       ! -         ! -
          +h/, =h/login open by-hand                                  ! -         ! a Prefix
          +h/docs, =h/docs2 by-hand                                   ! -         ! -
          +h/docs open, +h/docs/                                      ! same      ! same
          +h/docs open, +g/docs                                       ! -         ! -
          +h/docs open, +h/docs foreign                               ! -         ! -
          +h/docs, +h/docs open canary:true                           ! -         ! -
          +h/docs open, +h/docs open                                  ! -         ! -
          +*.x/docs open, +a.x/                                       ! -         ! wildcard
          +*.x/docs open, +a.b.x/                                     ! -         ! -
          +*.x/ open, +a.x/docs                                       ! -         ! -
          +/documents/public open, +h/documents                       ! -         ! wildcard
          +h/docs open server-alias:g, +h/docs/private/and/long       ! -         ! server-alias
          ~h/docs(/|$)(.*) open use-regex:true, +h/docs/admin         ! longer    ! longer
          ~h/docs(/|$)(.*) open rewrite-target:/$2, =h/docs/admin     ! longer    ! -
          ~h/docs/.*[.]html open use-regex:true, +h/docs/admin        ! longer    ! longer
          ~h/docs(/|$)(.*) open use-regex:true, +h/docs               ! same      ! same
          ~h/tap(/|$)(.*) use-regex:true, +h/tap2                     ! -         ! -
          ~h/(a|b)/(.*) use-regex:true, +h/c                          ! -         ! -
          ~h/tap(/|$)(.*) use-regex:true, ~h/tap/(tables|status) open ! -         ! -
          +h/docs open, ~h/docs/(a|b)                                 ! needs     ! needs
          +h/docs open, ~h/docs/(a|b) use-regex:1                     ! -         ! needs
          +h/app, +h/app/pub open, +h/x use-regex:true                ! pub(/|$)  ! pub(/|$)
          +h/app, =h/app/ping open, +h/x use-regex:true               ! ping$     ! -
          +h/app, +h/app-docs open, +h/x use-regex:true               ! -         ! -
          +h/, +h/login open elsewhere, ~h/x use-regex:true           ! -         ! -
          +h/ open, +h/app, +h/x use-regex:true                       ! -         ! -
          +h/ open, +h/app/, +h/x use-regex:true                      ! app(/|$)  ! app(/|$)
          ~h/(.*a){20}b use-regex:true, =h/aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa open ! $ as ! -
          """)
  void aClashIsFoundInWhateverOrderTheIngressesCome(String given, String nginx, String traefik) {
    Map.of(INGRESS_NGINX, nginx, TRAEFIK, traefik)
        .forEach(
            (controller, expected) -> {
              var all = new ArrayList<List<Route>>();
              for (String text : Splitter.on(", ").split(given)) {
                all.add(routes(controller, "apps/n" + all.size(), text));
              }
              for (List<List<Route>> order : Collections2.permutations(all)) {
                String found = firstClash(controller, order);
                if (expected.equals("-")) {
                  assertThat(found).as("%s", controller).isEmpty();
                } else {
                  assertThat(found).as("%s", controller).contains(expected);
                }
              }
            });
  }

  private static String firstClash(IngressController controller, List<List<Route>> ingresses) {
    var written = new ArrayList<Route>();
    for (List<Route> next : ingresses) {
      List<Ranking.Clash> clashes = Ranking.clashes(controller, next, written);
      if (!clashes.isEmpty()) {
        return clashes.get(0).message();
      }
      written.addAll(next);
    }
    return "";
  }

  @Test
  void namesThatTraefikConfusesClash() {
    assertThat(
            firstClash(
                TRAEFIK,
                List.of(routes(TRAEFIK, "a-b/c", "+h/x"), routes(TRAEFIK, "a/b.c", "+g/y"))))
        .contains("a-b-c", "Rename one");
  }
}
