package io.gafaelfawr.people;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Sets;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Someone who has logged in or been added. Memberships hang on the ID, so they follow the person to
 * a new name and never reach a name's next holder.
 *
 * @param id random, and never reused
 * @param names the usernames that are or were the person's
 * @param stated the name and email that an administrator set
 * @param seen the name and email that the last login gave
 * @param identities the accounts with which the person has logged in, the newest last
 * @param vouched the address that the provider or the directory vouched for at the last login
 */
public record Person(
    String id,
    Names names,
    Contact stated,
    Contact seen,
    List<Binding> identities,
    Instant created,
    Optional<Instant> firstLogin,
    Optional<Instant> lastLogin,
    Optional<String> vouched) {
  /**
   * A person's usernames.
   *
   * @param current the one that they were last given or last logged in with
   * @param others those that they hold too, after renaming their account at the provider
   * @param former those that an administrator has replaced. They stay taken.
   */
  public record Names(Username current, Set<Username> others, Set<Username> former) {
    public Names {
      others = ImmutableSortedSet.copyOf(Sets.difference(others, Set.of(current)));
      former =
          ImmutableSortedSet.copyOf(Sets.difference(former, Sets.union(others, Set.of(current))));
    }

    /** Returns the names under which the person can log in. */
    public Set<Username> held() {
      return Sets.union(Set.of(current), others);
    }
  }

  public Person {
    identities = List.copyOf(identities);
  }

  /** Makes a person for whose address no login has vouched. */
  public Person(
      String id,
      Names names,
      Contact stated,
      Contact seen,
      List<Binding> identities,
      Instant created,
      Optional<Instant> firstLogin,
      Optional<Instant> lastLogin) {
    this(id, names, stated, seen, identities, created, firstLogin, lastLogin, Optional.empty());
  }

  /** Returns the address that the last login or an administrator vouches for. */
  public Optional<String> verifiedEmail() {
    return vouched.or(stated::email);
  }

  public Username username() {
    return names.current();
  }

  /** Returns the name and email to show. */
  public Contact contact() {
    return stated.or(seen);
  }
}
