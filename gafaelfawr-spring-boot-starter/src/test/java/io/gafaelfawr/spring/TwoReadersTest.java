package io.gafaelfawr.spring;

import static io.gafaelfawr.spring.GafaelfawrSecurity.gafaelfawr;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.site.Site;
import io.gafaelfawr.testing.TwoReaders;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Whatever Tomcat and Spring make of a request, nothing runs unless its rule passed. */
class TwoReadersTest {
  private static final List<String> PATHS =
      List.of(
          "/health",
          "/data",
          "/notes/1",
          "/admin/files/a",
          "/public/forward",
          "/public/include",
          "/public/async");

  @RestController
  static class Handlers {
    private final TwoReaders readers;

    Handlers(Site site) {
      readers =
          new TwoReaders(21, Map.of("read", token(site, "read"), "admin", token(site, "admin")));
    }

    private static String token(Site site, String scope) {
      return site.gate()
          .tokens()
          .createService(Username.of("bot-" + scope), Scopes.of(scope))
          .reveal();
    }

    @GetMapping("/health")
    String health() {
      return readers.ran("health", "nothing");
    }

    @RequestMapping("/admin/files/**")
    String admin(HttpServletRequest request) {
      Collections.list(request.getHeaderNames())
          .forEach(name -> readers.saw(request.getHeader(name)));
      return readers.ran("admin", "admin");
    }

    @DeleteMapping("/notes/{id}")
    String delete() {
      return readers.ran("delete", "admin");
    }

    @GetMapping({"/data", "/notes/{id}"})
    String rest() {
      return readers.ran("rest", "read");
    }

    @Bean
    ServletRegistrationBean<Dispatcher> dispatcher() {
      return new ServletRegistrationBean<>(
          new Dispatcher(), "/public/forward", "/public/include", "/public/async");
    }
  }

  static final class Dispatcher extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      // Each request is sent on once, so that none goes round for ever.
      if (request.getAttribute("sent") != null) {
        return;
      }
      request.setAttribute("sent", true);
      String to =
          Objects.requireNonNullElse(request.getHeader(TwoReaders.DESTINATION), "/admin/files/a");
      switch (request.getServletPath()) {
        case "/public/forward" -> request.getRequestDispatcher(to).forward(request, response);
        case "/public/include" -> request.getRequestDispatcher(to).include(request, response);
        default -> request.startAsync().dispatch(to);
      }
    }
  }

  static class Table {
    @Bean
    Routes routes() {
      return Routes.builder()
          .open("GET", "/health")
          .open("/public/**")
          .require("/admin/**", AccessRule.allOf("admin"))
          .require("DELETE", "/notes/{id}", AccessRule.allOf("admin"))
          .otherwise(AccessRule.allOf("read"))
          .build();
    }
  }

  static class OwnChain {
    @Bean
    SecurityFilterChain chain(HttpSecurity http) {
      return http.with(gafaelfawr())
          .authorizeHttpRequests(
              rules -> {
                rules.requestMatchers("/health", "/public/**").permitAll();
                rules.requestMatchers("/admin/**").hasAuthority("SCOPE_admin");
                rules.requestMatchers(HttpMethod.DELETE, "/notes/{id}").hasAuthority("SCOPE_admin");
                rules.anyRequest().hasAuthority("SCOPE_read");
              })
          .build();
    }
  }

  /** The table holds even beside a chain that knows nothing of us and lets everyone through. */
  @Import(Table.class)
  static class TableBesideAnotherChain {
    @Bean
    SecurityFilterChain chain(HttpSecurity http) {
      return http.csrf(csrf -> csrf.disable()).build();
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {Table.class, OwnChain.class, TableBesideAnotherChain.class})
  void aGuardedHandlerRunsOnlyIfItsRulePassed(Class<?> rules, @TempDir Path folder)
      throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("site.yaml"),
            "dataDir: data\nknownScopes: {read: Read, admin: All, 'admin:token': A, 'admin:userinfo': B, 'user:token': C}\n");
    try (var app =
        new Application(
            Application.of(rules, Handlers.class)
                .properties(Map.of("gafaelfawr.settings", settings.toString()))
                .properties(
                    "spring.mvc.hiddenmethod.filter.enabled=true", "logging.level.org.apache=off")
                .run())) {
      TwoReaders readers = app.beans().getBean(Handlers.class).readers;
      readers.play(app.port(), "", PATHS, 700);
      assertThat(readers.faults()).isEmpty();
      assertThat(readers.reached()).containsOnly("health", "admin", "delete", "rest");
      assertThat(
              app.beans()
                  .getBean("gafaelfawrHealthIndicator", HealthIndicator.class)
                  .health()
                  .getStatus())
          .isEqualTo(Status.UP);
    }
  }
}
