package io.gafaelfawr.spring;

import static io.gafaelfawr.spring.GafaelfawrSecurity.gafaelfawr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.client.GafaelfawrClient;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.web.servlet.MockMvc;

/**
 * What an application gets, whichever way it states its rules. Each start is slow, so is shared.
 */
class SecurityTest {
  @AutoClose private final Server server = new Server();
  private final String token = server.token("bot-a", "read", "SCOPE_admin", "ROLE_ADMIN");

  static class Uncached {
    @Bean
    GafaelfawrClient client(Environment properties) {
      return GafaelfawrClient.builder(properties.getRequiredProperty("gafaelfawr.url"))
          .cacheLifetime(Duration.ZERO)
          .build();
    }
  }

  static class Alone {}

  static class OwnChain {
    @Bean
    SecurityFilterChain chain(HttpSecurity http) {
      return http.with(gafaelfawr())
          .authorizeHttpRequests(
              rules ->
                  rules
                      .requestMatchers("/open")
                      .permitAll()
                      .anyRequest()
                      .hasAuthority("SCOPE_read"))
          .build();
    }
  }

  static class Table {
    @Bean
    Routes routes() {
      return Routes.builder()
          .open("/open")
          .require("/only-ada", AccessRule.builder().onlyUser(Username.of("ada")).build())
          .otherwise(AccessRule.allOf("read"))
          .build();
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {Alone.class, OwnChain.class, Table.class})
  void springSecurityWorksAsItsUsersExpect(Class<?> rules) throws Exception {
    try (var app =
        Application.start("gafaelfawr.url=" + server.url, rules, Uncached.class, Pages.class)) {
      browsersAreSentToLoginAndProgramsGet401(app.client());
      aTokenGivesScopesAndGroupsThatCannotBeConfused(app.client().bearer(token));
      onlyABearerTokenIsSparedTheCsrfToken(app);
      noSessionOutlastsItsToken(app.client());
      mockUsersPass(app.mockMvc());
      if (rules == Alone.class) {
        assertThat(app.client().get("/open").status()).isEqualTo(401);
      } else {
        openPathsAreOpen(app, rules == Table.class);
      }
      anOutageIsNeitherARefusalNorAPass(app);
    }
  }

  private void browsersAreSentToLoginAndProgramsGet401(Client nobody) {
    Client.Reply page = nobody.with("Accept", "text/html").get("/data?a=b");
    assertThat(page.header("Location")).startsWith(server.url + "/login?");
    assertThat(page.redirectQuery().get("rd")).endsWith("/data?a=b");
    assertThat(nobody.get("/data").error()).isEqualTo("401 no_authorization");
    assertThat(nobody.get("/data").header("WWW-Authenticate")).startsWith("Bearer");
    assertThat(nobody.send("POST", "/data", null).status()).isEqualTo(401);
    assertThat(nobody.bearer("wrong").send("POST", "/data", null).error())
        .isEqualTo("401 invalid_token");
    assertThat(nobody.get("/secret").status()).isEqualTo(401);
  }

  private void aTokenGivesScopesAndGroupsThatCannotBeConfused(Client program) {
    assertThat(program.get("/me").text())
        .startsWith("4001 [SCOPE_read, GROUP_ROLE_ADMIN, GROUP_SCOPE_admin")
        .endsWith("] null");
    assertThat(program.get("/secret").status()).isEqualTo(403);
    assertThat(program.get("/later").text()).isEqualTo("bot-a");
    assertThat(program.get("/missing").status()).isEqualTo(404);
    assertThat(program.cookies).isEmpty();
  }

  private void onlyABearerTokenIsSparedTheCsrfToken(Application app) {
    assertThat(app.client().bearer(token).send("POST", "/data", null).text()).isEqualTo("bot-a");
    Client browser = server.logIn(app.client(), "ada");
    Client basic = app.client().with("Authorization", Client.basic(token, "x"));
    for (Client replayed : List.of(browser, browser.bearer(token), browser.bearer("x"), basic)) {
      assertThat(replayed.send("POST", "/data", null).status()).isEqualTo(403);
      assertThat(replayed.form("/data", "_csrf", replayed.get("/csrf").text()).text())
          .isEqualTo(replayed == basic ? "bot-a" : "ada");
    }
  }

  private void noSessionOutlastsItsToken(Client browser) {
    server.logIn(browser, "grace");
    assertThat(browser.get("/save").text()).isEqualTo("false");
    assertThat(browser.cookies).containsKey("JSESSIONID");
    server.gate.tokens().revokeAll(Caller.internal(), Username.of("grace"));
    assertThat(browser.get("/data").status()).isEqualTo(401);
  }

  private static void mockUsersPass(MockMvc mvc) throws Exception {
    var ada = user("ada").authorities(new SimpleGrantedAuthority("SCOPE_read"));
    mvc.perform(get("/data").with(ada)).andExpect(content().string("ada"));
    mvc.perform(post("/data").with(ada)).andExpect(status().isForbidden());
    mvc.perform(post("/data").with(ada).with(csrf())).andExpect(content().string("ada"));
    mvc.perform(get("/data")).andExpect(status().isUnauthorized());
  }

  private void openPathsAreOpen(Application app, boolean byTable) throws Exception {
    assertThat(app.client().bearer("wrong").get("/open").text()).isEqualTo("nobody");
    assertThat(app.client().bearer(token).get("/open").text())
        .isEqualTo(byTable ? "nobody" : "bot-a");
    assertThat(app.client().bearer(server.token("bot-b", "admin")).get("/data").status())
        .isEqualTo(403);
    app.mockMvc().perform(get("/data").with(user("ada"))).andExpect(status().isForbidden());
    if (byTable) {
      assertThat(app.client().send("POST", "/open", null).text()).isEqualTo("nobody");
      assertThat(app.client().bearer(token).get("/data?_method=PUT").status()).isEqualTo(400);
      app.mockMvc().perform(get("/only-ada").with(user("bob"))).andExpect(status().isForbidden());
    }
  }

  private void anOutageIsNeitherARefusalNorAPass(Application app) {
    HealthIndicator health =
        app.beans().getBean("gafaelfawrHealthIndicator", HealthIndicator.class);
    Client browser = server.logIn(app.client(), "ada").with("Accept", "text/html");
    assertThat(health.health().getStatus()).isEqualTo(Status.UP);
    server.http.stop();
    assertThat(health.health().getStatus()).isEqualTo(Status.DOWN);
    assertThat(browser.get("/data").status()).isEqualTo(503);
    assertThat(app.client().bearer(token).send("POST", "/data", null).status()).isEqualTo(503);
  }
}
