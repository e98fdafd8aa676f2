package io.gafaelfawr.adapters.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableList;
import com.google.common.hash.Hashing;
import com.google.common.html.HtmlEscapers;
import io.gafaelfawr.adapters.http.Header;
import java.util.Base64;

/** The frame and the escaping that all pages with no script file share. */
final class Html {
  private static final int MAX_TEXT = 600;
  private static final int MAX_FOOTER = 16 << 10;

  /** Goes with {@link #STYLE} on a page that has a form. */
  static final String FORM_STYLE =
      "form{margin-top:1rem}label{display:block;margin-bottom:.3rem}"
          + "input{box-sizing:border-box;width:100%;margin-bottom:1rem;padding:.5rem;font:1.25rem ui-monospace,monospace}"
          + "button{margin:0 .6rem .6rem 0;padding:.6rem 1.1rem;border:1px solid #14635c;border-radius:6px;background:#14635c;color:#fff;font:inherit;cursor:pointer}"
          + "button+button{border-color:#8a9692;background:none;color:inherit}"
          + ".warn{padding:.5rem .8rem;border-left:3px solid #b4540a;background:#b4540a22}";

  static final String STYLE =
      ":root{color-scheme:light dark}"
          + "body{margin:0;padding:1rem;background:#f5f6f4;color:#1b2320;font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}"
          + "main{max-width:34rem;margin:8vh auto;padding:1.5rem;border:1px solid #d9ded9;border-radius:10px;background:#fff}"
          + "h1{margin:0 0 1rem;font-size:1.5rem;line-height:1.25}a{color:#14635c}"
          + ".point{padding:.5rem .8rem;border-left:3px solid;background:#e5efec}"
          + "@media(prefers-color-scheme:dark){body{background:#111615;color:#e7ece9}"
          + "main{border-color:#2f3a37;background:#1a211f}a{color:#6fd0c3}.point{background:#20332f}}";

  private Html() {}

  /** Returns a content security policy that allows this style and little else. */
  static String policy(String style) {
    return "default-src 'none'; style-src 'self' "
        + hash(style)
        + "; img-src 'self' data:; base-uri 'none'";
  }

  static String hash(String source) {
    return "'sha256-"
        + Base64.getEncoder().encodeToString(Hashing.sha256().hashString(source, UTF_8).asBytes())
        + "'";
  }

  static ImmutableList<Header> headers(String policy, String referrers) {
    return ImmutableList.of(
        new Header("Content-Type", "text/html; charset=utf-8"),
        new Header("Content-Security-Policy", policy + "; frame-ancestors 'none'"),
        new Header("X-Content-Type-Options", "nosniff"),
        new Header("Referrer-Policy", referrers),
        Refusal.UNCACHED);
  }

  /** Returns a page. The footer is the operator's own HTML, which could not be cut safely. */
  static String page(String policy, String style, String title, CharSequence body, String footer) {
    String foot = ascii(footer);
    return "<!doctype html><html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + ("<meta http-equiv=\"Content-Security-Policy\" content=\"" + policy + "\">")
        + ("<title>" + text(title) + "</title><link rel=\"icon\" href=\"data:,\">")
        + ("<style>" + style + "</style></head><body><main><h1>" + text(title) + "</h1>")
        + body
        + (foot.length() <= MAX_FOOTER ? "<div>" + foot + "</div>" : "")
        + "</main></body></html>";
  }

  static String paragraph(String text) {
    return "<p>" + text(text) + "</p>";
  }

  /** Returns a paragraph that stands out, with a label. */
  static String point(String label, String text) {
    return "<p class=\"point\"><strong>"
        + text(label)
        + "</strong>"
        + (text.isEmpty() ? "" : ": " + text(text))
        + "</p>";
  }

  static String link(Object url, String text) {
    return "<p><a href=\"" + value(url.toString()) + "\">" + text(text) + "</a></p>";
  }

  /** Escapes text for a person, and cuts it if it is long. */
  static String text(String text) {
    return value(
        text.codePointCount(0, text.length()) <= MAX_TEXT
            ? text
            : text.substring(0, text.offsetByCodePoints(0, MAX_TEXT)) + "...");
  }

  /** Escapes the whole of an attribute's value. */
  static String value(String text) {
    return ascii(HtmlEscapers.htmlEscaper().escape(text));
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
