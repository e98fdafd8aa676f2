package io.gafaelfawr.login;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toMap;

import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.login.internal.Attempts;
import io.gafaelfawr.login.internal.BrowserTokens;
import io.gafaelfawr.login.internal.Ceremonies;
import io.gafaelfawr.login.internal.PasskeyParts;
import io.gafaelfawr.login.internal.SessionIssuer;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Adds and removes passkeys, and signs people in with them, on a site with no login provider.
 * Responses are as {@link PasskeyVerifier} has them. Calls block.
 */
public final class PasskeyService {
  private static final Duration RECENT = Duration.ofMinutes(15);
  private static final int MAX_PASSKEYS = 20;
  private static final Pattern TICKET = Pattern.compile("([0-9]{1,12})\\.[\\w-]{22}");

  /**
   * A sign-in that has begun.
   *
   * @param state what must come back with the response
   * @param session what the browser's cookie is to hold now
   */
  public record Challenge(Secret state, String challenge, BrowserSession session) {}

  /**
   * What a browser needs in order to make a passkey.
   *
   * @param ticket what must come back with the response
   * @param held the credential IDs of the person's other passkeys
   */
  public record Offer(String ticket, String challenge, Person person, List<String> held) {}

  private final PasskeyParts parts;
  private final PasskeyLogins logins;
  private final Ambient ambient;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public PasskeyService(
      PasskeyParts parts,
      SessionIssuer issuer,
      Attempts attempts,
      BrowserTokens browsers,
      Listeners listeners) {
    this.parts = parts;
    this.logins = new PasskeyLogins(parts, issuer, attempts, browsers, listeners);
    this.ambient = attempts.ambient();
  }

  /** Returns the one origin at which passkeys work: the base URL's, as {@link #named} has it. */
  public String origin() {
    return parts.ceremonies().origin();
  }

  /** Returns that origin's host, which is WebAuthn's relying party ID. */
  public String host() {
    return parts.ceremonies().host();
  }

  /** Returns a URL with {@code localhost} in place of a loopback address, as browsers insist. */
  public WebUrl named(WebUrl url) {
    return Ceremonies.named(url);
  }

  /** Begins a sign-in. Get the return URL from {@link AllowedHosts#admit}. */
  public Challenge begin(BrowserSession session, WebUrl returnUrl) {
    return logins.begin(session, returnUrl);
  }

  /** Finishes a sign-in with the browser's response to its challenge. */
  public LoginOutcome finish(
      BrowserSession session, String response, Optional<Secret> state, Visitor visitor) {
    return logins.finish(session, response, state, visitor);
  }

  /** Returns whether a token is a person's own session, from a login of the last 15 minutes. */
  public boolean mayAdd(TokenData token) {
    return isOwnSession(token) && token.created().plus(RECENT).isAfter(ambient.now());
  }

  /** Begins to add a passkey for the caller, who {@linkplain #mayAdd must be allowed to}. */
  public Offer offer(Caller caller) {
    TokenData session = requireRecent(caller);
    Person person = person(session.username());
    String ticket = ambient.now().getEpochSecond() + "." + ambient.newSecret().reveal();
    return new Offer(
        ticket,
        challenge(session, ticket),
        person,
        parts.store().of(person.id()).stream().map(passkey -> passkey.credential().id()).toList());
  }

  /** Adds the passkey that the caller's browser has made for an offer. */
  public Passkey add(Caller caller, String ticket, String name, String response) {
    TokenData session = requireRecent(caller);
    checkName(name);
    Matcher asked = TICKET.matcher(ticket);
    if (!asked.matches()) {
      throw RefusedException.denied("That is not a ticket of this site's");
    }
    PasskeyVerifier.Expected expected =
        parts
            .ceremonies()
            .expect(
                challenge(session, ticket), Instant.ofEpochSecond(Long.parseLong(asked.group(1))));
    var passkey =
        new Passkey(
            person(session.username()).id(),
            name,
            parts.verifier().register(response, expected),
            ambient.now(),
            Optional.empty());
    parts
        .actions()
        .perform(
            caller,
            Action.ADD_PASSKEY,
            Optional.of(session.username()),
            Optional.of(name),
            () -> {
              if (parts.store().find(passkey.id()).isPresent()) {
                throw RefusedException.denied("That passkey has been added already");
              }
              if (parts.store().of(passkey.person()).size() >= MAX_PASSKEYS) {
                throw new RefusedException(
                    RefusedException.Reason.LIMIT_REACHED,
                    "A person can have at most " + MAX_PASSKEYS + " passkeys");
              }
              parts.ceremonies().spend(expected);
              parts.store().put(passkey);
            });
    return passkey;
  }

  /** Returns the name, or throws if a passkey cannot have it. */
  public static String checkName(String name) {
    return Text.label("a passkey's name", name);
  }

  /** Returns a user's passkeys, the oldest first. For another user's, needs {@code admin:token}. */
  public List<Passkey> list(Caller caller, Username user) {
    if (!caller.is(user)) {
      caller.require(Scope.ADMIN_TOKEN);
    }
    return parts.persons().find(user).stream()
        .flatMap(person -> parts.store().of(person.id()).stream())
        .sorted(comparing(Passkey::created).thenComparing(Passkey::id))
        .toList();
  }

  /** Gives a passkey another name. Needs its owner's own session, or {@code admin:token}. */
  public Passkey rename(Caller caller, Username user, String id, String name) {
    changeable(caller, user, id);
    parts
        .actions()
        .perform(
            caller,
            Action.RENAME_PASSKEY,
            Optional.of(user),
            Optional.of(checkName(name)),
            () -> {
              Passkey old = changeable(caller, user, id);
              parts
                  .store()
                  .put(
                      new Passkey(
                          old.person(), name, old.credential(), old.created(), old.lastUsed()));
            });
    return changeable(caller, user, id);
  }

  /**
   * Removes a passkey, with the sessions that it began and the links and delegated tokens that came
   * of them. The caller's own session and user tokens stay. Needs its owner's own session, or
   * {@code admin:token}.
   */
  public void remove(Caller caller, Username user, String id) {
    String name = changeable(caller, user, id).name();
    // First, so that trying again after a failure finishes the work.
    takeBack(caller, user, id);
    parts
        .actions()
        .perform(
            caller,
            Action.REMOVE_PASSKEY,
            Optional.of(user),
            Optional.of(name),
            () -> parts.store().remove(changeable(caller, user, id).id()));
    takeBack(caller, user, id);
  }

  private void takeBack(Caller caller, Username user, String id) {
    TokenParts tokens = parts.tokens();
    tokens.stamps().renewToken(id);
    Map<TokenKey, TokenSummary> all =
        person(user).names().held().stream()
            .flatMap(name -> tokens.catalog().list(name).stream())
            .map(TokenInfo::summary)
            .collect(toMap(TokenSummary::key, token -> token));
    TokenKey own = caller.token().map(TokenData::key).orElse(null);
    while (own != null && all.containsKey(own) && all.get(own).parent().isPresent()) {
      own = all.get(own).parent().get();
    }
    for (TokenSummary token : all.values()) {
      // A root takes its descendants with it. One that is listed but not stored may be on its way.
      if (token.parent().isEmpty()
          && token.type() != TokenType.USER
          && !token.key().equals(own)
          && Futures.await(tokens.store().find(token.key()))
              .map(data -> id.equals(data.provenance().claims().get(PasskeyParts.CLAIM)))
              .orElse(true)) {
        tokens.sessions().revoke(token.key(), caller.actor());
      }
    }
  }

  private Passkey changeable(Caller caller, Username user, String id) {
    if (!caller.is(user) || caller.token().filter(PasskeyService::isOwnSession).isEmpty()) {
      caller.require(Scope.ADMIN_TOKEN);
    }
    return list(caller, user).stream()
        .filter(passkey -> passkey.id().equals(id))
        .findFirst()
        .orElseThrow(() -> RefusedException.notFound("The user has no such passkey"));
  }

  private static boolean isOwnSession(TokenData token) {
    return token.type() == TokenType.SESSION && token.impersonator().isEmpty();
  }

  private TokenData requireRecent(Caller caller) {
    return caller
        .token()
        .filter(this::mayAdd)
        .orElseThrow(
            () ->
                RefusedException.denied(
                    "Adding a passkey needs your own sign-in of the last 15 minutes, and no impersonation"));
  }

  private Person person(Username user) {
    return parts
        .persons()
        .find(user)
        .orElseThrow(() -> RefusedException.notFound("Nobody here has the username " + user));
  }

  private static String challenge(TokenData session, String ticket) {
    return Secret.of("passkey " + session.token().secret().reveal() + " " + ticket).digest();
  }
}
