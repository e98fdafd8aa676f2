package io.gafaelfawr.adapters.http;

import static io.gafaelfawr.adapters.http.FuzzTargets.check;
import static io.gafaelfawr.adapters.http.FuzzTargets.near;

import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.adapters.passkeys.WebAuthnVerifier;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyService;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.testing.SoftwarePasskey;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.user.Scopes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The {@link FuzzTargets} for passkeys, and for the names that go into mail. */
final class AccountTargets {
  private static final SoftwarePasskey KEY = new SoftwarePasskey("https://site.example");
  private static final SoftwarePasskey OTHER_KEY = new SoftwarePasskey("https://site.example");

  static final ImmutableMap<String, Consumer<byte[]>> ALL =
      ImmutableMap.of(
          "ticket", FuzzSite.target(AccountTargets::settings, AccountTargets::ticket),
          "passkey", FuzzSite.target(AccountTargets::settings, AccountTargets::passkey),
          "mail", FuzzSite.target(AccountTargets::settings, AccountTargets::mail));

  private AccountTargets() {}

  private static GafaelfawrBuilder settings(GafaelfawrBuilder site) {
    return site.passkeys(WebAuthnVerifier.create()).mail(message -> {}).deliverNotices(false);
  }

  /** Only the very ticket adds a passkey. */
  private static void ticket(FuzzSite site, String input) {
    PasskeyService.Offer offer = passkeys(site).offer(caller(site));
    String ticket = near(offer.ticket(), input);
    String response = KEY.register(offer.challenge());
    check(
        works(() -> passkeys(site).add(caller(site), ticket, "phone", response))
            == ticket.equals(offer.ticket()));
  }

  /** The true response signs its person in, and nothing does that lacks its signature. */
  private static void passkey(FuzzSite site, String input) {
    Passkey passkey = add(site, KEY, "phone");
    PasskeyService.Challenge asked = passkeys(site).begin(BrowserSession.EMPTY, FuzzSite.BASE);
    String real = KEY.sign(asked.challenge(), passkey.person());
    String response = near(real, input);
    var visitor = new Visitor(Optional.empty(), Optional.empty());
    boolean signedIn =
        passkeys(site)
            .finish(asked.session(), response, Optional.of(asked.state()), visitor)
            .session()
            .credentials()
            .isPresent();
    check(
        signedIn
            ? response.contains(real.substring(0, real.length() - 1))
            : !response.equals(real));
  }

  /**
   * A name adds nothing to the subject, and no line, quotation mark, link or address to the text.
   */
  private static void mail(FuzzSite site, String name) {
    add(site, KEY, "plain");
    createToken(site, "plain");
    List<String> plain = takeOutlines(site);
    check(plain.size() == 2);
    int named =
        (works(() -> add(site, OTHER_KEY, name)) ? 1 : 0)
            + (works(() -> createToken(site, name)) ? 1 : 0);
    List<String> outlines = takeOutlines(site);
    check(outlines.size() == named && plain.containsAll(outlines));
  }

  /** Empties the outbox, and returns each subject with what is left of its text without words. */
  private static List<String> takeOutlines(FuzzSite site) {
    var outbox = site.storage().outbox().orElseThrow();
    List<Notice> notices = outbox.next("mail", Set.of(), 10);
    notices.forEach(notice -> outbox.remove(notice.id()));
    return notices.stream()
        .map(
            notice ->
                notice.fields().get("subject")
                    + notice
                        .fields()
                        .get("text")
                        .replace("[.]", "")
                        .replaceAll("[\\p{L}\\p{M}\\p{N} _-]", ""))
        .toList();
  }

  private static Passkey add(FuzzSite site, SoftwarePasskey key, String name) {
    PasskeyService.Offer offer = passkeys(site).offer(caller(site));
    return passkeys(site).add(caller(site), offer.ticket(), name, key.register(offer.challenge()));
  }

  private static Object createToken(FuzzSite site, String name) {
    return site.gate()
        .tokens()
        .createOwn(caller(site), NewToken.user(site.session().username(), name, Scopes.of()));
  }

  private static PasskeyService passkeys(FuzzSite site) {
    return site.gate().passkeys().orElseThrow();
  }

  private static Caller caller(FuzzSite site) {
    return Caller.of(site.session(), Optional.empty());
  }

  private static boolean works(Supplier<?> request) {
    try {
      return request.get() != null;
    } catch (RefusedException | IllegalArgumentException refusal) {
      return false;
    }
  }
}
