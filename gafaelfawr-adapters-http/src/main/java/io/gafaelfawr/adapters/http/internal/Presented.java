package io.gafaelfawr.adapters.http.internal;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.token.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The credentials in a request's headers, and what is left of those headers without ours.
 *
 * @param sessionCookies the values of our cookie, of which a browser may send several
 * @param loginCookies the cookies of logins that are under way, by name
 * @param otherCookies a {@code Cookie} header with the rest, or an empty string
 */
public record Presented(
    List<String> sessionCookies,
    Map<String, String> loginCookies,
    String otherCookies,
    Authorization authorization,
    List<String> otherAuthorizations) {
  /** A browser sends one for the host and one for each domain above it; more are an attack. */
  private static final int MAX_SESSION_COOKIES = 4;

  private static final int MAX_LOGIN_COOKIES = 64;

  public static Presented in(List<Header> headers) {
    var ours = new ArrayList<String>(0);
    var logins = new LinkedHashMap<String, String>();
    var others = new StringBuilder(0);
    var foreign = new ArrayList<String>(0);
    Authorization first = null;
    for (int i = 0; i < headers.size(); i++) {
      Header header = headers.get(i);
      if (header.is("Cookie")) {
        split(header.value(), ours, logins, others);
      } else if (header.is("Authorization")) {
        Authorization parsed = Authorization.parse(header.value());
        first = first == null ? parsed : first;
        if (!parsed.isOurs()) {
          foreign.add(header.value());
        }
      }
    }
    return new Presented(
        ours,
        logins,
        others.toString(),
        first == null ? Authorization.parse(null) : first,
        foreign);
  }

  private static void split(
      String header, List<String> ours, Map<String, String> logins, StringBuilder others) {
    for (int start = 0; start < header.length(); ) {
      int semicolon = header.indexOf(';', start);
      int end = semicolon < 0 ? header.length() : semicolon;
      while (start < end && header.charAt(start) <= ' ') {
        start++;
      }
      int equals = start + SessionCookie.NAME.length();
      while (equals < end && header.charAt(equals) <= ' ') {
        equals++;
      }
      if (equals < end
          && header.charAt(equals) == '='
          && header.startsWith(SessionCookie.NAME, start)) {
        if (ours.size() < MAX_SESSION_COOKIES) {
          ours.add(header.substring(equals + 1, end).strip());
        }
      } else if (header.startsWith(LoginCookies.PREFIX, start)) {
        int value = start + LoginCookies.NAME_LENGTH + 1;
        // The name goes back in a header, so only one of our own making is kept.
        if (value <= end
            && logins.size() < MAX_LOGIN_COOKIES
            && header.substring(start, value).matches("[\\w-]+=")) {
          logins.put(header.substring(start, value - 1), header.substring(value, end).strip());
        }
      } else if (start < end) {
        others.append(others.isEmpty() ? "" : "; ").append(header, start, end);
      }
      start = end + 1;
    }
  }

  /**
   * Returns the headers that an application may see: none with our credentials, or that claims an
   * identity.
   */
  public List<Header> withoutOurs(List<Header> headers) {
    var kept = new ArrayList<>(headers);
    kept.removeIf(
        header ->
            header.is("Cookie")
                || header.is("Authorization")
                || IdentityHeaders.readsAsOne(header.name()));
    otherAuthorizations.forEach(value -> kept.add(new Header("Authorization", value)));
    if (!otherCookies.isEmpty()) {
      kept.add(new Header("Cookie", otherCookies));
    }
    return List.copyOf(kept);
  }

  /**
   * Returns the headers that an application sees after a rule, which may replace the authorization.
   */
  public List<Header> shownUnder(AccessRule rule, Optional<Token> child, List<Header> headers) {
    List<Header> shown = withoutOurs(headers);
    return rule.replacesAuthorization()
        ? Stream.concat(
                shown.stream().filter(header -> !header.is("Authorization")),
                child
                    .map(token -> new Header("Authorization", "Bearer " + token.reveal()))
                    .stream())
            .toList()
        : shown;
  }

  /** Returns why a request with no usable cookie is refused before any token is looked up. */
  public Optional<Refusal> objection(Challenge challenge) {
    return switch (authorization.kind()) {
      case TOKEN, NONE -> Optional.empty();
      case FOREIGN_BEARER -> Optional.of(challenge.refusal(Decision.Reason.INVALID_TOKEN));
      case CONFLICTING ->
          Optional.of(challenge.invalidRequest("The Basic credentials hold two different tokens"));
      case MALFORMED, BARE_TOKEN ->
          Optional.of(
              challenge.invalidRequest(
                  "The Authorization header must be Bearer, or Basic with a username, a colon and a password"));
    };
  }

  @Override
  public String toString() {
    return "Presented[" + authorization + "]";
  }
}
