package io.gafaelfawr.account.internal;

import com.google.common.collect.Lists;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each username with the person who first logged in with it. */
public final class UsernameOwners {
  private static final String GITHUB = "github";
  private static final Logger log = LoggerFactory.getLogger(UsernameOwners.class);

  private final Ambient ambient;
  private final BindingStore bindings;
  private final TokenStore store;
  private final TokenCatalog catalog;
  private final boolean gitHub;
  private final Aliases aliases;
  private final Stamps stamps;

  public UsernameOwners(
      Ambient ambient,
      BindingStore bindings,
      TokenStore store,
      TokenCatalog catalog,
      Aliases aliases,
      Stamps stamps,
      boolean gitHub) {
    this.aliases = aliases;
    this.stamps = stamps;
    this.ambient = ambient;
    this.bindings = bindings;
    this.store = store;
    this.catalog = catalog;
    this.gitHub = gitHub;
  }

  /** Returns the binding that a UID stands for, which it does only on GitHub. */
  public Optional<Binding> of(UserMetadata metadata) {
    return metadata
        .uid()
        .filter(unused -> gitHub)
        .map(uid -> new Binding(GITHUB, Long.toString(uid.value())));
  }

  /** Refuses a person if the username is another's. It does not bind the name to them. */
  public void check(Username username, Binding person) {
    settle(username, person.provider()).ifPresent(owner -> requireSame(username, owner, person));
  }

  /** Returns the usernames of whoever a name is bound to, itself included. */
  public List<Username> namesLike(Username username) {
    return bindings.findAll(username).stream().flatMap(person -> namesOf(person).stream()).toList();
  }

  /** Returns the usernames that a person holds. */
  public List<Username> namesOf(Binding person) {
    return bindings.usernames(person);
  }

  /**
   * Binds a further username to a person who holds others, so that it has their UID before anything
   * asks for one.
   */
  public void adopt(Username username, Binding person, List<Username> held) {
    if (!held.isEmpty() && !held.contains(username)) {
      Optional<Username> first = aliases.uidSource(username, held);
      catalog.locked(username.value(), unused -> claim(username, person, first));
      // Again, since another replica may have cached the earlier UID until the commit.
      stamps.renew(Stamps.of(username));
    }
  }

  /** Binds a free username, and refuses if it is another's. Call it under the user's lock. */
  public void claim(Username username, Binding person) {
    claim(username, person, Optional.empty());
  }

  /** Returns the name whose UID a further name of a person is to have. Take no lock. */
  public Optional<Username> uidSource(Username username, Binding person) {
    return aliases.uidSource(username, namesOf(person));
  }

  /** Claims a name, which takes the UID of {@code first} if it was free. */
  public Binding claim(Username username, Binding person, Optional<Username> first) {
    bindings
        .find(username, person.provider())
        .ifPresentOrElse(
            owner -> requireSame(username, owner, person),
            () -> aliases.add(username, person, first));
    return person;
  }

  /** Keeps a username with its owner even once their sessions are gone. */
  public void hold(Username username) {
    if (gitHub) {
      settle(username, GITHUB);
    }
  }

  /**
   * Binds those who are known only by a session, and gives each person's names one account state.
   */
  public void reconcile() {
    if (gitHub) {
      catalog.list(TokenType.SESSION).stream()
          .map(token -> token.summary().username())
          .distinct()
          .filter(username -> bindings.find(username, GITHUB).isEmpty())
          .forEach(this::hold);
    }
    aliases.reconcile();
  }

  /** Returns the owner. One who is known only from a session is stored, since sessions end. */
  private Optional<Binding> settle(Username username, String provider) {
    return catalog.locked(
        username.value(),
        unused -> {
          Optional<Binding> bound = bindings.find(username, provider);
          if (bound.isPresent() || !provider.equals(GITHUB)) {
            return bound;
          }
          Optional<Binding> earlier = ofOldestLogin(username);
          earlier.ifPresent(owner -> aliases.add(username, owner, Optional.empty()));
          return earlier;
        });
  }

  /** Only a login is evidence: an administrator chooses the UID of the tokens that they make. */
  private Optional<Binding> ofOldestLogin(Username username) {
    return Lists.reverse(catalog.list(username)).stream()
        .map(TokenInfo::summary)
        .filter(token -> token.type() == TokenType.SESSION)
        .flatMap(token -> Futures.await(store.find(token.key())).stream())
        .filter(
            session ->
                session.impersonator().isEmpty() && session.grant().lastsBeyond(ambient.now()))
        .flatMap(session -> of(session.metadata()).stream())
        .findFirst();
  }

  private static void requireSame(Username username, Binding owner, Binding person) {
    if (!owner.equals(person)) {
      log.atWarn()
          .addKeyValue("user", username)
          .addKeyValue("bound_to", owner.subject())
          .addKeyValue("claimed_by", person.subject())
          .log("A username belongs to another account");
      throw RefusedException.denied(
          "At this site, the username "
              + username
              + " belongs to another account of the login provider. Ask an administrator of this site, who can delete the earlier user to free the name.");
    }
  }
}
