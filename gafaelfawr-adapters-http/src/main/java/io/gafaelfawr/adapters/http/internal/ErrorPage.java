package io.gafaelfawr.adapters.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableList;
import com.google.common.hash.Hashing;
import com.google.common.html.HtmlEscapers;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebRequest;
import java.util.Base64;

/**
 * A page that tells a person what went wrong. It loads nothing, since it appears at applications'
 * addresses, and it is one bounded line of ASCII, since nginx gets it in a header.
 */
public final class ErrorPage {
  private static final int MAX_TEXT = 600;
  private static final int MAX_BODY = 12 << 10;
  private static final int MAX_FOOTER = 16 << 10;

  private static final String STYLE =
      ":root{color-scheme:light dark}"
          + "body{margin:0;padding:1rem;background:#f5f6f4;color:#1b2320;font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}"
          + "main{max-width:34rem;margin:8vh auto;padding:1.5rem;border:1px solid #d9ded9;border-radius:10px;background:#fff}"
          + "h1{margin:0 0 1rem;font-size:1.5rem;line-height:1.25}a{color:#14635c}"
          + ".point{padding:.5rem .8rem;border-left:3px solid;background:#e5efec}"
          + "button{padding:.5rem 1rem;border:0;border-radius:6px;background:#14635c;color:#fff;font:inherit;cursor:pointer}"
          + "@media(prefers-color-scheme:dark){body{background:#111615;color:#e7ece9}"
          + "main{border-color:#2f3a37;background:#1a211f}a{color:#6fd0c3}.point{background:#20332f}}";

  private static final String POLICY =
      "default-src 'none'; style-src 'self' 'sha256-"
          + Base64.getEncoder().encodeToString(Hashing.sha256().hashString(STYLE, UTF_8).asBytes())
          + "'; img-src 'self' data:; form-action 'self'; base-uri 'none'";

  /** The headers of a reply whose body is such a page. */
  public static final ImmutableList<Header> HEADERS =
      ImmutableList.of(
          new Header("Content-Type", "text/html; charset=utf-8"),
          new Header("Content-Security-Policy", POLICY + "; frame-ancestors 'none'"),
          new Header("X-Content-Type-Options", "nosniff"),
          new Header("Referrer-Policy", "no-referrer"),
          Refusal.UNCACHED);

  private final String title;
  private final StringBuilder body = new StringBuilder();

  public ErrorPage(String title) {
    this.title = escape(title);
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
    return addIfRoom("<p>" + escape(text) + "</p>");
  }

  /** Adds a paragraph that stands out, with a label. */
  ErrorPage point(String label, String text) {
    return addIfRoom(
        "<p class=\"point\"><strong>"
            + escape(label)
            + "</strong>"
            + (text.isEmpty() ? "" : ": " + escape(text))
            + "</p>");
  }

  /** Adds the way out, for which there is always room. */
  ErrorPage link(WebUrl url, String text) {
    body.append("<p><a href=\"" + escape(url.toString()) + "\">" + escape(text) + "</a></p>");
    return this;
  }

  /** Adds a button that posts one hidden field to a path of the site. */
  public ErrorPage button(String path, String field, String value, String label) {
    body.append(
        "<form method=\"post\" action=\"%s\"><input type=\"hidden\" name=\"%s\" value=\"%s\"><button>%s</button></form>"
            .formatted(escape(path), escape(field), escape(value), escape(label)));
    return this;
  }

  private ErrorPage addIfRoom(String html) {
    if (body.length() + html.length() <= MAX_BODY) {
      body.append(html);
    }
    return this;
  }

  /** Returns the page. The footer is the operator's own HTML, which could not be cut safely. */
  public String html(String footer) {
    String foot = ascii(footer);
    return "<!doctype html><html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + ("<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">")
        + ("<title>" + title + "</title><link rel=\"icon\" href=\"data:,\">")
        + ("<style>" + STYLE + "</style></head><body><main><h1>" + title + "</h1>")
        + body
        + (foot.length() <= MAX_FOOTER ? "<div>" + foot + "</div>" : "")
        + "</main></body></html>";
  }

  private static String escape(String text) {
    String shown =
        text.codePointCount(0, text.length()) <= MAX_TEXT
            ? text
            : text.substring(0, text.offsetByCodePoints(0, MAX_TEXT)) + "...";
    return ascii(HtmlEscapers.htmlEscaper().escape(shown));
  }

  private static String ascii(String html) {
    var plain = new StringBuilder(html.length());
    html.codePoints()
        .forEach(
            point -> {
              if (point > '~') {
                plain.append("&#").append(point).append(';');
              } else {
                plain.append((char) Math.max(point, ' '));
              }
            });
    return plain.toString();
  }
}
