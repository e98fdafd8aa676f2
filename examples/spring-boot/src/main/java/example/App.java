package example;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.GafaelfawrFilter;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import jakarta.servlet.Filter;
import java.security.Principal;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application whose routes are guarded by one table. */
@SpringBootApplication
@RestController
public class App {
  public static void main(String[] args) {
    Gafaelfawr gate = SpringApplication.run(App.class, args).getBean(Gafaelfawr.class);
    Token token = gate.tokens().createService(Username.of("bot-demo"), Scopes.of("read:tap"));
    System.out.println("Authorization: Bearer " + token.reveal());
  }

  @Bean
  Gafaelfawr gate() {
    return Gafaelfawr.builder().storage(Storage.inMemory()).scopes(Scopes.of("read:tap")).build();
  }

  @Bean
  Filter guard(Gafaelfawr gate) {
    Routes routes =
        Routes.builder()
            .open("/health")
            .open("/error")
            .require("/admin/**", AccessRule.allOf("admin:token"))
            .otherwise(AccessRule.allOf("read:tap"))
            .build();
    return GafaelfawrFilter.of(Guard.of(gate), routes);
  }

  @GetMapping(path = "/data", produces = "text/plain")
  String data(Principal user) {
    return "Hello, " + user.getName();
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
