package io.gafaelfawr.adapters.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class GafaelfawrPrincipalTest {
  @Test
  void aSerializedCopyKeepsWhoItIsAndNoSecret() throws Exception {
    try (var storage = Storage.inMemory();
        var gate = Gafaelfawr.builder().storage(storage).scopes(Scopes.of("read:tap")).build()) {
      UserMetadata metadata =
          UserMetadata.NONE
              .withEmail("ada@example.org")
              .withUid(4001)
              .withGroups(List.of(Group.of("astro", 5000)));
      Token token =
          gate.tokens()
              .create(
                  Caller.internal(),
                  NewToken.user(Username.of("ada"), "laptop", Scopes.of("read:tap"))
                      .withMetadata(metadata));
      Sent request =
          Sent.of("GET", "/", "127.0.0.1").with("Authorization", "Bearer " + token.reveal());
      var pass =
          (Verdict.Pass)
              Guard.of(gate)
                  .decide(request, Guard.parseRule("notebook=true"))
                  .toCompletableFuture()
                  .join();
      GafaelfawrPrincipal live = pass.principal().orElseThrow();

      var bytes = new ByteArrayOutputStream();
      try (var out = new ObjectOutputStream(bytes)) {
        out.writeObject(live);
      }
      var copy =
          (GafaelfawrPrincipal)
              new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

      assertThat(bytes.toString(ISO_8859_1))
          .doesNotContain(
              token.secret().reveal(), live.delegated().orElseThrow().secret().reveal());
      assertThat(live.metadata().uid()).contains(new Uid(4001));
      assertThat(live.groups()).contains(GroupName.of("astro"));
      assertThat(copy.token()).isEqualTo(live.token());
      assertThat(copy.email()).contains("ada@example.org");
      assertThat(copy.isFromCookie()).isFalse();
      assertThat(copy.delegated()).isEmpty();
      assertThatThrownBy(copy::metadata).isInstanceOf(IllegalStateException.class);
    }
  }
}
