package io.gafaelfawr.grounds;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.gafaelfawr.FakeVerifier;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.grounds.Model.Held;
import io.gafaelfawr.grounds.Model.Holder;
import io.gafaelfawr.grounds.PasskeyModel.Enrolled;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyService;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.token.Caller;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The moves with passkeys. Any other move may fall between a challenge and its answer. */
final class PasskeyPlay {
  final PasskeyModel model;
  private final Play play;

  PasskeyPlay(Play play) {
    this.play = play;
    model = new PasskeyModel(play.model);
  }

  void step() {
    switch (play.random.nextInt(8)) {
      case 0 -> token(held -> true).ifPresent(this::offer);
      case 1, 2 -> token(held -> held.session).ifPresent(this::offer);
      case 3 -> play.pick(model.keys).ifPresent(this::remove);
      case 4, 5 -> play.pick(model.keys).ifPresent(this::challenge);
      default ->
          play.pick(model.keys.stream().filter(key -> model.owner(key).isPresent()).toList())
              .ifPresent(this::challenge);
    }
    compare();
  }

  /** Each name lists its holder's passkeys, and the store keeps no others. */
  private void compare() {
    int listed = 0;
    for (Holder holder : play.model.holders.values()) {
      List<Passkey> found = service().list(Caller.internal(), Play.name(holder));
      assertThat(found.stream().map(Passkey::id))
          .as("the passkeys of %s", holder.name)
          .containsExactlyInAnyOrderElementsOf(
              model.keys.stream()
                  .filter(key -> model.owner(key).equals(Optional.of(holder)))
                  .map(key -> key.id)
                  .toList());
      listed += found.size();
    }
    assertThat(play.stores.passkeys.all).hasSize(listed);
  }

  private void offer(Held token) {
    play.story.add("offer of a passkey to " + number(token));
    Optional<PasskeyService.Offer> offer = attempt(() -> service().offer(play.caller(token)));
    String how =
        token.impersonator != null
            ? "impersonated offer"
            : token.session ? "offer" : "token's offer";
    play.expect(how, offer.isPresent(), model.mayAdd(token));
    offer.ifPresent(
        made ->
            nowOrLater(
                () -> {
                  if (play.random.nextInt(4) == 0) {
                    token(other -> !other.equals(token))
                        .ifPresent(other -> add("borrowed offer", other, made, false));
                  }
                  add("addition", token, made, model.mayAdd(token));
                  if (play.random.nextInt(4) == 0) {
                    add("second addition", token, made, false);
                  }
                }));
  }

  private void add(String how, Held token, PasskeyService.Offer offer, boolean works) {
    if (token.can().isEmpty()) {
      return;
    }
    String credential = "key-" + play.story.size();
    play.story.add("%s of %s by %s".formatted(how, credential, number(token)));
    String response = FakeVerifier.registration(credential, offer.challenge());
    Optional<Passkey> added =
        attempt(() -> service().add(play.caller(token), offer.ticket(), "phone", response));
    play.expect(how, added.isPresent(), works);
    added.ifPresent(
        passkey ->
            model.keys.add(
                new Enrolled(credential, offer.person().id(), passkey.id(), token.user.person)));
  }

  private void challenge(Enrolled key) {
    PasskeyService.Challenge asked = service().begin(BrowserSession.EMPTY, Play.BASE);
    String response = FakeVerifier.assertion(key.credential, asked.challenge(), key.userHandle);
    nowOrLater(
        () -> {
          play.story.add("sign-in with " + key.credential);
          if (play.random.nextInt(4) == 0) {
            PasskeyService.Challenge other = service().begin(BrowserSession.EMPTY, Play.BASE);
            refused("other browser", finish(other.session(), asked, response));
            refused("other browser", finish(other.session(), other, response));
          }
          signIn(
              key,
              finish(asked.session(), asked, response),
              () -> finish(asked.session(), asked, response));
        });
  }

  /** A replay comes with the cookie as it was before, as it would from whoever copied both. */
  private void signIn(Enrolled key, LoginOutcome outcome, Supplier<LoginOutcome> again) {
    Optional<Holder> owner = model.owner(key);
    if (owner.isEmpty() || owner.get().frozen) {
      refused(
          key.removed ? "removed passkey" : owner.isEmpty() ? "deleted passkey" : "frozen passkey",
          outcome);
      return;
    }
    Holder user = owner.get();
    Set<String> scopes =
        user.listed
            ? Set.copyOf(Play.ALL.names())
            : Sets.union(user.granted(), Set.of("user:token"));
    play.expectSession("passkey", outcome, user, Optional.of(scopes), true);
    key.sessions.add(Iterables.getLast(play.model.tokens));
    if (play.random.nextBoolean()) {
      nowOrLater(() -> refused("passkey replay", again.get()));
    }
  }

  private void remove(Enrolled key) {
    Holder anyone = play.pick(List.copyOf(play.model.holders.values())).orElseThrow();
    Holder named = model.owner(key).filter(unused -> play.random.nextInt(4) > 0).orElse(anyone);
    boolean own = play.random.nextBoolean();
    token(held -> !own || held.user.equals(named))
        .ifPresent(
            token -> {
              play.story.add(
                  "%s removes %s of %s".formatted(number(token), key.credential, named.name));
              boolean removed =
                  attempt(
                          () -> {
                            service().remove(play.caller(token), Play.name(named), key.id);
                            return key;
                          })
                      .isPresent();
              play.expect("removal", removed, model.mayRemove(token, named, key));
              if (removed) {
                model.remove(key, token);
              }
            });
  }

  private void nowOrLater(Runnable answer) {
    if (play.random.nextInt(4) == 0) {
      play.pending.add(answer);
    } else {
      answer.run();
    }
  }

  private LoginOutcome finish(
      BrowserSession cookie, PasskeyService.Challenge asked, String response) {
    return service()
        .finish(
            cookie,
            response,
            Optional.of(asked.state()),
            new Visitor(Optional.empty(), Optional.empty()));
  }

  private void refused(String what, LoginOutcome outcome) {
    play.expect(what, outcome.session().credentials().isPresent(), false);
  }

  private Optional<Held> token(Predicate<Held> kind) {
    return play.pick(
        play.model.tokens.stream().filter(held -> held.can().isPresent()).filter(kind).toList());
  }

  private int number(Held token) {
    return play.model.tokens.indexOf(token);
  }

  private PasskeyService service() {
    return play.gate().passkeys().orElseThrow();
  }

  private static <T> Optional<T> attempt(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (RefusedException e) {
      return Optional.empty();
    }
  }
}
