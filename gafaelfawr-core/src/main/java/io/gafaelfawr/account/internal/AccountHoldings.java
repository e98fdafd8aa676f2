package io.gafaelfawr.account.internal;

import com.google.common.collect.Sets;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.user.Username;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** A user's account state, entry as an administrator, bindings and allocated UID. */
record AccountHoldings(AccountPorts ports, Aliases aliases) implements Holding {
  @Override
  public boolean occupies(Username name, Username from) {
    List<Binding> bound = ports.bindings().findAll(name);
    boolean own = !Collections.disjoint(bound, ports.bindings().findAll(from));
    return !own
        && (!bound.isEmpty()
            || ports.admins().list().contains(name)
            || !ports.accounts().read(name).equals(Account.OPEN));
  }

  @Override
  public void move(Username from, Username to) {
    ports.accounts().put(to, ports.accounts().read(from));
    ports
        .admins()
        .change(
            all ->
                all.contains(from)
                    ? Sets.union(Sets.difference(all, Set.of(from)), Set.of(to))
                    : all);
    aliases.move(from, to);
  }

  /**
   * The entry as an administrator has gone by now, since the last one must stop a deletion before
   * it begins.
   */
  @Override
  public void release(Username name) {
    ports.accounts().put(name, Account.OPEN);
    aliases.remove(name);
  }
}
