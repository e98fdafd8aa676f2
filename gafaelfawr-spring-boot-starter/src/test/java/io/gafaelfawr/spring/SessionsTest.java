package io.gafaelfawr.spring;

import static io.gafaelfawr.spring.GafaelfawrSecurity.gafaelfawr;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Client;
import jakarta.servlet.http.HttpSession;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The application's HTTP sessions, which see neither a login nor a logout. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SessionsTest {
  @AutoClose private final Server server = new Server();

  @AutoClose
  private final Application app = Application.start("gafaelfawr.url=" + server.url, Shop.class);

  @RestController
  static class Shop {
    @Bean
    @Order(1)
    SecurityFilterChain stateless(HttpSecurity http) {
      return http.securityMatcher("/stateless/**")
          .with(gafaelfawr())
          .sessionManagement(rules -> rules.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
          .build();
    }

    @Bean
    SecurityFilterChain plain(HttpSecurity http) {
      return http.with(gafaelfawr()).build();
    }

    @RequestMapping("/*/csrf")
    String csrf(CsrfToken token) {
      return token.getToken();
    }

    @RequestMapping("/*/cart")
    String cart(@RequestParam("add") Optional<String> item, HttpSession session) {
      item.ifPresent(name -> session.setAttribute("cart", name));
      return session.getAttribute("cart") instanceof String name ? name : "empty";
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/plain", "/stateless"})
  void aFormOutlastsOtherRequests(String chain) {
    Client browser = server.logIn(app.client(), "ada");
    String token = browser.get(chain + "/csrf").text();
    browser.get(chain + "/cart?add=book");
    assertThat(browser.form(chain + "/cart", "_csrf", token).text()).isEqualTo("book");
  }

  @Test
  void theNextPersonAtABrowserGetsANewSession() {
    Client browser = server.logIn(app.client(), "ada");
    browser.get("/plain/cart?add=book");
    browser.cookies.remove("gafaelfawr");
    assertThat(server.logIn(browser, "grace").get("/plain/cart").text()).isEqualTo("empty");
  }

  @Test
  void aSessionFromBeforeLoginKeepsItsDataButNotItsId() {
    Client browser = app.client();
    browser.get("/plain/cart?add=book");
    Client planter = app.client();
    planter.cookies.putAll(browser.cookies);
    assertThat(server.logIn(browser, "ada").get("/plain/cart").text()).isEqualTo("book");
    assertThat(planter.get("/plain/cart").text()).isEqualTo("empty");
    assertThat(browser.get("/plain/cart").text()).isEqualTo("book");
  }
}
