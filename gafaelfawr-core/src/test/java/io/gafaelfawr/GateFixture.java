package io.gafaelfawr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;

/** A gateway over memory, for tests of the services. */
public abstract class GateFixture {
  protected static final Username ADA = Username.of("ada");
  protected static final WebUrl BASE = WebUrl.parse("https://site.example");
  protected static final Caller PROGRAM = Caller.internal();

  protected final TestClock clock = new TestClock();
  protected final MemoryStores stores = new MemoryStores();
  protected final GafaelfawrBuilder builder =
      Gafaelfawr.builder()
          .storage(stores)
          .clock(clock)
          .random(new Random(1))
          .baseUrl(BASE)
          .allowSubdomains(true)
          .scopes(Scopes.of("read", "write"))
          .grant(Scope.of("read"), GroupName.of("lab-science"));
  private Gafaelfawr gate;

  /** Returns the gateway, built on first use. */
  protected final Gafaelfawr gate() {
    if (gate == null) {
      gate = builder.build();
    }
    return gate;
  }

  @AfterEach
  protected final void closeGate() {
    if (gate != null) {
      gate.close();
    }
  }

  protected final Token token(String... scopes) {
    return token(NewToken.user(ADA, "token " + stores.changes.size(), Scopes.of(scopes)));
  }

  protected final Token token(NewToken request) {
    return gate().tokens().create(PROGRAM, request);
  }

  protected final TokenData data(Token token) {
    return stores.records.get(token.key());
  }

  protected final Caller caller(Token token) {
    return Caller.of(data(token), Optional.empty());
  }

  protected final Token child(Token parent, Delegation delegation) {
    return ((Decision.Allowed)
            gate().access().check(parent, AccessRule.builder().delegate(delegation).build()))
        .delegated()
        .orElseThrow();
  }

  /** Returns "allowed", or the reason for the denial in lower case. */
  protected static String verdict(Decision decision) {
    return decision instanceof Decision.Denied denied ? Text.lower(denied.reason()) : "allowed";
  }

  protected final String verdict(Token token, AccessRule rule) {
    return verdict(gate().access().check(token, rule));
  }

  protected final boolean works(Token token, String... scopes) {
    return verdict(token, AccessRule.allOf(scopes)).equals("allowed");
  }

  protected static void assertRefused(RefusedException.Reason reason, Runnable call) {
    assertThatThrownBy(call::run)
        .isInstanceOfSatisfying(
            RefusedException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }
}
