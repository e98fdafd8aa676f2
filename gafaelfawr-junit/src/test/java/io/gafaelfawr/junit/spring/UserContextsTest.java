package io.gafaelfawr.junit.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.user.UserMetadata;
import java.io.ByteArrayInputStream;
import java.io.ObjectInputStream;
import org.junit.jupiter.api.Test;
import org.springframework.security.core.Authentication;
import org.springframework.util.SerializationUtils;

@WithGafaelfawrUser(
    value = "ada",
    scopes = "read:tap",
    groups = "astro",
    uid = 4001,
    email = "ada@example.org")
class UserContextsTest {
  private final Authentication ada =
      new UserContexts()
          .createSecurityContext(getClass().getAnnotation(WithGafaelfawrUser.class))
          .getAuthentication();

  @Test
  void theUserIsWhatTheAnnotationSays() {
    assertThat(ada.getName()).isEqualTo("ada");
    assertThat(ada.getAuthorities()).hasToString("[SCOPE_read:tap, GROUP_astro]");
    UserMetadata metadata = ((GafaelfawrPrincipal) ada.getPrincipal()).metadata();
    assertThat(metadata.uid().orElseThrow().value()).isEqualTo(4001);
    assertThat(metadata.email()).contains("ada@example.org");
  }

  @Test
  void theAuthenticationIsSerializable() throws Exception {
    try (var in =
        new ObjectInputStream(new ByteArrayInputStream(SerializationUtils.serialize(ada)))) {
      assertThat(in.readObject()).isEqualTo(ada);
    }
  }
}
