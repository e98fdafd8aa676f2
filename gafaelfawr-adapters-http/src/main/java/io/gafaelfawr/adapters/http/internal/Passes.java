package io.gafaelfawr.adapters.http.internal;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.internal.Futures;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The rules that one request has satisfied. A forward or an error page meets them again, and must
 * not be counted against a quota again.
 */
public final class Passes {
  private record Passed(Object decider, AccessRule rule, Verdict.Pass pass) {}

  private final List<Header> asSent;
  private final List<Passed> newestFirst = new CopyOnWriteArrayList<>();

  Passes(List<Header> asSent) {
    this.asSent = asSent;
  }

  /** Returns the headers with our credentials, which the request itself may no longer show. */
  List<Header> asSent() {
    return asSent;
  }

  @SuppressWarnings("ReferenceEquality") // Only the very same rule is known to have passed.
  Verdict decide(RequestGuard guard, WebRequest request, AccessRule rule) {
    // Guards of one gate decide alike, and share its quotas.
    Object decider = guard instanceof Guard local ? local.gate() : guard;
    for (Passed earlier : newestFirst) {
      // A pass with no user was for OPTIONS, and an error page is asked for with GET.
      if (earlier.decider() == decider
          && earlier.rule() == rule
          && earlier.pass().principal().isPresent()) {
        return earlier.pass();
      }
    }
    Verdict verdict = Futures.await(guard.decide(request, rule));
    if (verdict instanceof Verdict.Pass pass) {
      newestFirst.add(0, new Passed(decider, rule, pass));
    }
    return verdict;
  }

  /** Returns whether the request has passed any rule, and not only open paths. */
  public boolean wasGuarded() {
    return !newestFirst.isEmpty();
  }

  /** Returns the user. Of several rules on one route, any may be the one that delegates. */
  public Optional<GafaelfawrPrincipal> principal() {
    List<GafaelfawrPrincipal> users =
        newestFirst.stream().flatMap(passed -> passed.pass().principal().stream()).toList();
    return users.stream()
        .filter(user -> user.delegated().isPresent())
        .findFirst()
        .or(() -> users.stream().findFirst());
  }

  /**
   * Returns the headers that the application may see. A later rule does not bring back an {@code
   * Authorization} that an earlier one replaced.
   */
  public List<Header> shown() {
    return newestFirst.stream()
        .filter(passed -> passed.rule().replacesAuthorization())
        .findFirst()
        .map(passed -> passed.pass().requestHeaders())
        .orElseGet(() -> Presented.in(asSent).withoutOurs(asSent));
  }
}
