package io.gafaelfawr.adapters.http.internal;

import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import java.util.ArrayList;
import java.util.Map;

/**
 * A page that asks a person something with a plain form, and that no other site can frame. Its
 * policy has no {@code form-action}, since browsers apply that to the redirect that follows too.
 */
public final class FormPage {
  private static final String STYLE = Html.STYLE + Html.FORM_STYLE;
  private static final String SUBMIT = "HTMLFormElement.prototype.submit.call(document.forms[0])";

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private String policy = Html.policy(STYLE);
  private String end = "";

  public FormPage(String title) {
    this.title = title;
  }

  public FormPage say(String text) {
    return add(Html.paragraph(text));
  }

  public FormPage point(String label, String text) {
    return add(Html.point(label, text));
  }

  public FormPage warn(String text) {
    return add("<p class=\"warn\" role=\"alert\">" + Html.text(text) + "</p>");
  }

  public FormPage link(Object url, String text) {
    return add(Html.link(url, text));
  }

  /** Begins the form, which takes in all that follows. */
  public FormPage form(String method, String action, Map<String, String> hidden) {
    add("<form method=\"%s\" action=\"%s\">".formatted(method, Html.value(action)));
    hidden.forEach(
        (name, value) ->
            add(
                "<input type=\"hidden\" name=\"%s\" value=\"%s\">"
                    .formatted(Html.value(name), Html.value(value))));
    end = "</form>";
    return this;
  }

  /** Adds a field for a code. */
  public FormPage field(String name, String label) {
    return add(
        "<label for=\"%1$s\">%2$s</label><input id=\"%1$s\" name=\"%1$s\" required autofocus autocomplete=\"off\" autocapitalize=\"characters\" spellcheck=\"false\">"
            .formatted(name, Html.text(label)));
  }

  public FormPage button(String label) {
    return add("<button>" + Html.text(label) + "</button>");
  }

  /** Adds the buttons that send {@code decision=allow} and {@code deny}. */
  public FormPage choice(String allow, String deny) {
    return add(
        "<button name=\"decision\" value=\"allow\">%s</button><button name=\"decision\" value=\"deny\">%s</button>"
            .formatted(Html.text(allow), Html.text(deny)));
  }

  /** Makes the form send itself. Its button serves a browser that runs no script. */
  public FormPage submitAtOnce() {
    policy += "; script-src " + Html.hash(SUBMIT);
    end += "<script>" + SUBMIT + "</script>";
    return this;
  }

  public WebReply reply(int status, String footer) {
    // With no referrer at all, the form's request would not say where it comes from.
    var headers = new ArrayList<>(Html.headers(policy, "strict-origin"));
    headers.add(new Header("X-Frame-Options", "DENY"));
    return new WebReply(status, headers, Html.page(policy, STYLE, title, body + end, footer));
  }

  private FormPage add(String html) {
    body.append(html);
    return this;
  }
}
