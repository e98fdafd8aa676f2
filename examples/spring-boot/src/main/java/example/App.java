package example;

import static io.gafaelfawr.spring.GafaelfawrSecurity.gafaelfawr;

import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application whose users come from the gateway that application.properties names. */
@SpringBootApplication
@RestController
public class App {
  public static void main(String[] args) {
    SpringApplication.run(App.class, args);
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) {
    return http.with(gafaelfawr())
        .authorizeHttpRequests(
            paths -> {
              paths.requestMatchers("/health", "/error").permitAll();
              paths.requestMatchers("/admin/**").hasAuthority("SCOPE_admin:token");
              paths.requestMatchers("/data/**").hasAuthority("SCOPE_read:all");
              paths.anyRequest().denyAll();
            })
        .build();
  }

  @GetMapping(path = "/data", produces = "text/plain")
  String data(@AuthenticationPrincipal GafaelfawrPrincipal user) {
    return "Hello, " + user.getName();
  }

  @PostMapping(path = "/data/notes", produces = "text/plain")
  @PreAuthorize("hasAuthority('GROUP_astro')")
  String note() {
    return "For astronomers";
  }

  @GetMapping(path = "/health", produces = "text/plain")
  String health() {
    return "ok";
  }

  @GetMapping(path = "/admin/report", produces = "text/plain")
  String report() {
    return "For administrators";
  }
}
