package io.gafaelfawr.adapters.http.internal.ingress;

import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.quota.RateLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** How a request was decided, before that is worded for a client or a proxy. */
public sealed interface Ruling {
  /** The request may pass. */
  record Passed(Decision.Allowed pass, boolean byCookie) implements Ruling {}

  /** The request may not pass, or could not be decided. */
  record Refused(Refusal refusal, Optional<Decision.Denied> denied, Optional<String> page)
      implements Ruling {
    static Refused with(Refusal refusal) {
      return new Refused(refusal, Optional.empty(), Optional.empty());
    }

    /** Returns this with the page that a person sees in place of JSON. */
    Refused shownAs(String html) {
      return new Refused(refusal, denied, Optional.of(html));
    }

    /**
     * Returns the reply for the client itself, or the way to a login that would cure the refusal.
     */
    public WebReply toClient(Supplier<Optional<WebUrl>> login) {
      return cure(login)
          .map(url -> new WebReply(302, List.of(new Header("Location", url), Refusal.UNCACHED), ""))
          .or(() -> page.map(html -> refusal.asPage(html, limitHeaders())))
          .orElseGet(() -> refusal.reply(false, limitHeaders()));
    }

    /** Behind nginx a 401 leads to login, which a script cannot follow, so a script gets 403. */
    WebReply toNginx(Supplier<Optional<WebUrl>> login, WebRequest request) {
      var headers = new ArrayList<>(limitHeaders());
      // Other configurations of nginx would not show the page, and may have no room for it.
      cure(login)
          .map(url -> new Header("X-Error-Location", url))
          .or(
              () ->
                  page.filter(unused -> request.header("X-Gafaelfawr-Pages").isPresent())
                      .map(html -> new Header("X-Error-Page", html)))
          .ifPresent(headers::add);
      boolean script =
          refusal.status() == 401
              && request
                  .header("X-Requested-With")
                  .filter("XMLHttpRequest"::equalsIgnoreCase)
                  .isPresent();
      return (script ? refusal.withStatus(403) : refusal).reply(true, headers);
    }

    private Optional<String> cure(Supplier<Optional<WebUrl>> login) {
      return refusal.status() == 401 ? login.get().map(WebUrl::toString) : Optional.empty();
    }

    private List<Header> limitHeaders() {
      Optional<RateLimit> limit = denied.flatMap(Decision::rateLimit);
      if (limit.isEmpty()) {
        return List.of();
      }
      var headers = new ArrayList<>(headers(limit));
      headers.add(new Header("Retry-After", HeaderText.date(limit.get().reset())));
      return headers;
    }
  }

  /** Returns the headers that tell a client where it stands against a rate limit. */
  static List<Header> headers(Optional<RateLimit> standing) {
    return standing
        .map(
            limit ->
                List.of(
                    new Header("X-RateLimit-Limit", Long.toString(limit.limit())),
                    new Header("X-RateLimit-Remaining", Long.toString(limit.remaining())),
                    new Header("X-RateLimit-Used", Long.toString(limit.used())),
                    new Header("X-RateLimit-Reset", Long.toString(limit.reset().getEpochSecond())),
                    new Header("X-RateLimit-Resource", HeaderText.of(limit.service()))))
        .orElse(List.of());
  }
}
