package io.gafaelfawr.adapters.http.internal;

import com.google.common.collect.ImmutableList;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebRequest;

/**
 * A page that tells a person what went wrong. It loads nothing, since it appears at applications'
 * addresses, and it is one bounded line of ASCII, since nginx gets it in a header.
 */
public final class ErrorPage {
  private static final int MAX_BODY = 12 << 10;
  private static final String POLICY = Html.policy(Html.STYLE) + "; form-action 'self'";

  /** The headers of a reply whose body is such a page. */
  public static final ImmutableList<Header> HEADERS = Html.headers(POLICY, "no-referrer");

  private final String title;
  private final StringBuilder body = new StringBuilder();

  public ErrorPage(String title) {
    this.title = title;
  }

  /**
   * Returns whether a browser is opening a page. Browsers send {@code Sec-Fetch-Mode} only to
   * secure origins; elsewhere, a page asks for HTML. So does every Java program, by default.
   */
  public static boolean isNavigation(WebRequest request) {
    return request.header("X-Requested-With").isEmpty()
        && request
            .header("Sec-Fetch-Mode")
            .map("navigate"::equals)
            .orElseGet(
                () ->
                    request.header("Accept").orElse("").contains("text/html")
                        && UserAgents.mayBeBrowser(request.header("User-Agent").orElse("")));
  }

  /** Returns whether a browser is asking, for a page or on behalf of one. */
  public static boolean isFromBrowser(WebRequest request) {
    return isNavigation(request)
        || request.header("Sec-Fetch-Mode").isPresent()
        || request.header("X-Requested-With").isPresent()
        || request
            .header("User-Agent")
            .filter(agent -> !agent.isBlank() && UserAgents.mayBeBrowser(agent))
            .isPresent();
  }

  /** Adds a paragraph of plain text. */
  public ErrorPage say(String text) {
    return addIfRoom(Html.paragraph(text));
  }

  /** Adds a paragraph that stands out, with a label. */
  ErrorPage point(String label, String text) {
    return addIfRoom(Html.point(label, text));
  }

  /** Adds the way out, for which there is always room. */
  public ErrorPage link(WebUrl url, String text) {
    body.append(Html.link(url, text));
    return this;
  }

  private ErrorPage addIfRoom(String html) {
    if (body.length() + html.length() <= MAX_BODY) {
      body.append(html);
    }
    return this;
  }

  /** Returns the page, with the operator's own HTML at its foot. */
  public String html(String footer) {
    return Html.page(POLICY, Html.STYLE, title, body, footer);
  }
}
