package io.gafaelfawr.account;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.GateFixture;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AdminServiceTest extends GateFixture {
  private static final Username BOB = Username.of("bob");

  @Test
  void initialAdministratorsCountOnlyWhileThereAreNone() {
    gate().admins().addInitial(List.of(ADA));
    gate().admins().addInitial(List.of(BOB));
    assertThat(gate().admins().list(PROGRAM)).containsExactly(ADA);
  }

  @Test
  void onlyAListedAdministratorChangesTheListAndTheLastOneStays() {
    gate().admins().addInitial(List.of(BOB));
    Caller ada = caller(token("admin:token"));
    assertRefused(Reason.PERMISSION_DENIED, () -> gate().admins().add(ada, ADA));
    gate().admins().add(Caller.bootstrap(Optional.empty()), ADA);
    assertRefused(Reason.DUPLICATE_ADMIN, () -> gate().admins().add(ada, ADA));
    gate().admins().remove(ada, BOB);
    assertRefused(Reason.NOT_FOUND, () -> gate().admins().remove(ada, BOB));
    assertRefused(Reason.PERMISSION_DENIED, () -> gate().admins().remove(ada, ADA));
    assertThat(stores.adminEvents)
        .extracting(event -> event.actor().name())
        .containsExactly("<bootstrap>", "ada");
  }
}
