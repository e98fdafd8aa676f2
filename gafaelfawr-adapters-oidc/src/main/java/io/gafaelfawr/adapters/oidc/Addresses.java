package io.gafaelfawr.adapters.oidc;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Text;
import java.util.Optional;
import java.util.function.Supplier;

/** What a provider's word on an email address is worth. */
final class Addresses {
  private static final String GOOGLE = "https://accounts.google.com";

  private Addresses() {}

  /** Many providers vouch for their addresses without saying so, so only a denial counts. */
  static Optional<String> email(LoginClaims claims) {
    return claims
        .wanted("email")
        .flatMap(Claim::firstText)
        .filter(address -> verdict(claims, address).orElse(true))
        .flatMap(Text::tidy);
  }

  /**
   * Returns the local part of a verified address at exactly this domain, or refuses the login. Case
   * is folded in ASCII alone, since Unicode folds other letters, such as the Kelvin sign, into it.
   */
  static String username(LoginClaims claims, String address, String domain) {
    int at = address.indexOf('@');
    if (at < 1
        || !Ascii.equalsIgnoreCase(address.substring(at + 1), domain)
        || !CharMatcher.inRange('!', '~').matchesAllOf(address)) {
      throw RefusedException.denied("Only addresses at " + domain + " may log in at this site.");
    }
    if (!verdict(claims, address).orElse(false)) {
      claims.requireNoOutage();
      throw RefusedException.denied("The login provider has not verified your address.");
    }
    // Anyone who once had a mailbox can keep a personal Google account under its address.
    if (GOOGLE.equals(claims.token.values().get("iss"))
        && !domain.equals("gmail.com")
        && claims.token.find("hd").isEmpty()) {
      throw RefusedException.denied(
          "This is a personal Google account. Use the one that " + domain + " manages.");
    }
    return Ascii.toLowerCase(address.substring(0, at));
  }

  static boolean isVerified(LoginClaims claims, String address) {
    return verdict(claims, address).orElse(false);
  }

  /** Returns whether the provider calls this very address verified, if it says. */
  private static Optional<Boolean> verdict(LoginClaims claims, String address) {
    // The source that gives the address speaks first.
    Supplier<Optional<Boolean>> token = () -> verdict(claims.token, claims::userinfo, address);
    Supplier<Optional<Boolean>> userinfo =
        () -> verdict(claims.userinfo(), () -> claims.token, address);
    return claims.token.find("email").isPresent()
        ? token.get().or(userinfo)
        : userinfo.get().or(token);
  }

  /** A mark speaks of the email beside it, or else of the other source's. Entra has its own. */
  private static Optional<Boolean> verdict(Claims source, Supplier<Claims> other, String address) {
    return source
        .find("email_verified")
        .or(() -> source.find("xms_edov"))
        .flatMap(Claim::flag)
        .filter(
            mark ->
                source
                    .find("email")
                    .or(() -> other.get().find("email"))
                    .flatMap(Claim::firstText)
                    .filter(email -> Ascii.equalsIgnoreCase(email, address))
                    .isPresent());
  }
}
