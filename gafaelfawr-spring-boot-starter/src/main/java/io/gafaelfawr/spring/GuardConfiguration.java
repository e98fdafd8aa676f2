package io.gafaelfawr.spring;

import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.client.ClientGuard;
import io.gafaelfawr.client.GafaelfawrClient;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.site.Site;
import java.nio.file.Path;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

/** Makes the guard that the properties describe, and reports on what it depends on. */
@Configuration(proxyBeanMethods = false)
final class GuardConfiguration {
  static final String URL = "gafaelfawr.url";
  static final String SETTINGS = "gafaelfawr.settings";

  @Bean
  @ConditionalOnProperty(URL)
  @ConditionalOnMissingBean
  GafaelfawrClient gafaelfawrClient(Environment properties) {
    return GafaelfawrClient.of(only(URL, properties));
  }

  @Bean
  @ConditionalOnProperty(SETTINGS)
  @ConditionalOnMissingBean
  Site gafaelfawrSite(Environment properties) {
    return Site.open(Path.of(only(SETTINGS, properties)));
  }

  private static String only(String name, Environment properties) {
    String value = properties.getRequiredProperty(name).strip();
    Assert.state(!value.isEmpty(), name + " is empty");
    Assert.state(
        "false"
            .equalsIgnoreCase(properties.getProperty(name.equals(URL) ? SETTINGS : URL, "false")),
        "Both " + URL + " and " + SETTINGS + " are set; remove one, or set it to false");
    return value;
  }

  @Bean
  @ConditionalOnMissingBean
  RequestGuard gafaelfawrGuard(
      ObjectProvider<Site> sites, ObjectProvider<GafaelfawrClient> clients) {
    Site site = sites.getIfAvailable();
    if (site != null) {
      return site.guard();
    }
    GafaelfawrClient client = clients.getIfAvailable();
    if (client == null) {
      throw new IllegalStateException(
          "Set "
              + URL
              + " to a gateway's URL, or "
              + SETTINGS
              + " to the path of its settings file");
    }
    return ClientGuard.of(client);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  @ConditionalOnEnabledHealthIndicator("gafaelfawr")
  static final class HealthConfiguration {
    @Bean
    @ConditionalOnMissingBean(name = "gafaelfawrHealthIndicator")
    HealthIndicator gafaelfawrHealthIndicator(
        RequestGuard guard, ObjectProvider<GafaelfawrClient> clients) {
      return () -> {
        try {
          if (guard instanceof Guard withStores) {
            withStores.gate().checkHealth();
            return Health.up().build();
          }
          GafaelfawrClient client = clients.getIfUnique();
          if (client == null) {
            return Health.unknown().build();
          }
          client.ping();
          return Health.up().build();
        } catch (UnavailableException e) {
          return Health.down(e).build();
        }
      };
    }
  }
}
