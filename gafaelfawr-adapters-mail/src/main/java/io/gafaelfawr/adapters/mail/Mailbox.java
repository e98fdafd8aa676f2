package io.gafaelfawr.adapters.mail;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address, and the name that is shown for it, which may be empty. */
record Mailbox(String name, String address) {
  private static final int MAX_ADDRESS = 254;

  /** RFC 5322's atom, less {@code %} and {@code !}, by which some servers pass mail on. */
  private static final String ATOM = "[\\w#$&'*+/=?^`{|}~-]+";

  private static final Pattern PLAIN =
      Pattern.compile(ATOM + "(\\." + ATOM + ")*@[A-Za-z0-9-]+(\\.[A-Za-z0-9-]+)*");
  private static final Pattern NAMED = Pattern.compile("([^<>\\p{Cc}]*)<([^<>]*)>");

  /** Returns whether this is one address that every server reads alike. */
  static boolean isPlain(String address) {
    // Some servers decode an encoded word even inside an address.
    return address.length() <= MAX_ADDRESS
        && !address.contains("=?")
        && PLAIN.matcher(address).matches();
  }

  static Mailbox parse(String text) {
    Matcher named = NAMED.matcher(text.strip());
    Mailbox mailbox =
        named.matches()
            ? new Mailbox(CharMatcher.anyOf("\" ").trimFrom(named.group(1)), named.group(2).strip())
            : new Mailbox("", text.strip());
    checkArgument(
        isPlain(mailbox.address),
        "must be one address, like gate@example.org or Name <gate@example.org>");
    return mailbox;
  }

  String domain() {
    return address.substring(address.indexOf('@') + 1);
  }
}
