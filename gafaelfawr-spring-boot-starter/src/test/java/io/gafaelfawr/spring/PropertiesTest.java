package io.gafaelfawr.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.client.ClientGuard;
import io.gafaelfawr.testing.Client;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;

class PropertiesTest {
  private static final String URL = "http://127.0.0.1:1";

  private static RequestGuard guard(Map<String, Object> properties) {
    try (var beans = new AnnotationConfigApplicationContext()) {
      beans
          .getEnvironment()
          .getPropertySources()
          .addFirst(new MapPropertySource("test", properties));
      beans.register(GuardConfiguration.class);
      beans.refresh();
      return beans.getBean(RequestGuard.class);
    }
  }

  @Test
  void exactlyOnePropertyIsNeeded() {
    assertThat(guard(Map.of("gafaelfawr.url", URL, "gafaelfawr.settings", "false")))
        .isInstanceOf(ClientGuard.class);
    assertThatThrownBy(() -> guard(Map.of())).hasMessageContaining("Set gafaelfawr.url to");
    assertThatThrownBy(() -> guard(Map.of("gafaelfawr.settings", " ")))
        .hasMessageContaining("gafaelfawr.settings is empty");
    assertThatThrownBy(() -> guard(Map.of("gafaelfawr.url", URL, "gafaelfawr.settings", "a.yaml")))
        .hasMessageContaining("Both");
  }

  @Test
  void editorsAreToldOfTheProperties() throws IOException {
    var files =
        getClass().getClassLoader().resources("META-INF/spring-configuration-metadata.json");
    try (var ours =
        files
            .filter(file -> file.getProtocol().equals("file"))
            .findFirst()
            .orElseThrow()
            .openStream()) {
      assertThat(Client.JSON.readTree(ours).findValuesAsText("name"))
          .contains(GuardConfiguration.URL, GuardConfiguration.SETTINGS);
    }
  }
}
