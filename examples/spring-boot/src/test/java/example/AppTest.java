package example;

import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import io.gafaelfawr.junit.TestGateway;
import io.gafaelfawr.junit.TestUser;
import io.gafaelfawr.junit.spring.WithGafaelfawrUser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.web.servlet.MockMvc;

@WebMvcTest
class AppTest {
  @Autowired MockMvc mvc;

  @RegisterExtension static final TestGateway GATEWAY = TestGateway.withScopes("read:all");

  @DynamicPropertySource
  static void useTheGateway(DynamicPropertyRegistry properties) {
    properties.add("gafaelfawr.url", () -> GATEWAY.url().toString());
  }

  @Test
  void aWriteNeedsACsrfTokenOnlyFromABrowser() throws Exception {
    TestUser ada = GATEWAY.user("ada").scopes("read:all").groups("astro").uid(4001);
    var write = "/data/notes";
    mvc.perform(post(write).header("Authorization", ada.bearer())).andExpect(status().isOk());
    mvc.perform(post(write).header("Cookie", ada.cookie())).andExpect(status().isForbidden());
    mvc.perform(post(write).header("Cookie", ada.cookie()).with(csrf())).andExpect(status().isOk());
  }

  @Test
  @WithGafaelfawrUser(value = "grace", scopes = "read:all", groups = "visitors")
  void aVisitorMayOnlyRead() throws Exception {
    mvc.perform(get("/data")).andExpect(content().string("Hello, grace"));
    mvc.perform(post("/data/notes").with(csrf())).andExpect(status().isForbidden());
    mvc.perform(get("/admin/report")).andExpect(status().isForbidden());
  }

  @Test
  void springsOwnMockUsersWorkToo() throws Exception {
    var admin = user("ada").authorities(new SimpleGrantedAuthority("SCOPE_admin:token"));
    mvc.perform(get("/admin/report").with(admin)).andExpect(status().isOk());
  }

  @Test
  void onlyTheHealthCheckIsOpen() throws Exception {
    mvc.perform(get("/health")).andExpect(content().string("ok"));
    mvc.perform(get("/data")).andExpect(status().isUnauthorized());
  }
}
