package io.gafaelfawr.openid;

import io.gafaelfawr.token.TokenData;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * How recently a client wants the user to have proved who they are. Times are epoch seconds. While
 * the browser is away logging in, two parameters of ours take the place of the demand, so that it
 * comes back to an answer and not to another login.
 *
 * @param anotherAccount whether the user must be offered a login, however recent their last
 * @param maxAge the client's demand; zero for {@code prompt=login}
 * @param loginAfter when the browser was sent to log in
 * @param proofAfter the earliest {@code auth_time} that meets the demand
 */
record Freshness(
    boolean anotherAccount,
    Optional<Long> maxAge,
    Optional<Long> loginAfter,
    Optional<Long> proofAfter) {
  static final String LOGIN_AFTER = "gafaelfawr_login_after";
  static final String PROOF_AFTER = "gafaelfawr_proof_after";

  /** How far the login provider's clock may be behind ours, in seconds. */
  private static final long SKEW = 60;

  /** Returns whether the browser must log in although it has this session. */
  boolean needsLogin(TokenData session, Instant now) {
    return anotherAccount
        || maxAge
            .filter(most -> most == 0 || !provedSince(session, now.getEpochSecond() - most))
            .isPresent()
        || loginAfter.filter(sent -> session.created().getEpochSecond() < sent).isPresent();
  }

  /** Returns this demand, with the user to be offered another account. */
  Freshness forAnotherAccount() {
    return new Freshness(true, maxAge, loginAfter, proofAfter);
  }

  /** Returns whether the browser has logged in again, yet the provider did not ask anything. */
  boolean wasIgnored(TokenData session) {
    return proofAfter.filter(first -> !provedSince(session, first)).isPresent();
  }

  /** Returns the login to send the browser to, and the parameters to come back with. */
  OpenIdService.ToLogin login(
      Map<String, String> parameters, Optional<TokenData> session, Instant now) {
    var resumed = new LinkedHashMap<>(parameters);
    resumed.keySet().removeAll(Set.of("prompt", "max_age"));
    if (AuthorizationRequest.words(parameters, "prompt").contains("consent")) {
      resumed.put("prompt", "consent");
    }
    boolean afresh = anotherAccount || maxAge.isPresent() || loginAfter.isPresent();
    if (afresh) {
      resumed.put(LOGIN_AFTER, Long.toString(now.getEpochSecond()));
    }
    maxAge.ifPresent(
        most ->
            resumed.put(
                PROOF_AFTER, Long.toString(earliestProof(most, session, now.getEpochSecond()))));
    return new OpenIdService.ToLogin(resumed, afresh, maxAge.map(Duration::ofSeconds));
  }

  /** The allowance for clocks must not let in the very proof that was found too old. */
  private static long earliestProof(long most, Optional<TokenData> session, long now) {
    long afterLast =
        session.flatMap(TokenData::authenticated).map(time -> time.getEpochSecond() + 1).orElse(0L);
    return Math.max(now - most - SKEW, Math.min(afterLast, now - Math.min(most, now)));
  }

  private static boolean provedSince(TokenData session, long first) {
    return session.authTime().filter(time -> time.getEpochSecond() >= first).isPresent();
  }
}
