package io.gafaelfawr.user;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An immutable set of scopes, in code-point order. */
public final class Scopes implements Iterable<Scope> {
  /** Tokens share a few distinct sets, so sharing the objects keeps caches small. */
  private static final Interner<Scopes> SHARED = Interners.newWeakInterner();

  private final ImmutableSet<Scope> scopes;

  private Scopes(Collection<Scope> scopes) {
    this.scopes = ImmutableSet.copyOf(new TreeSet<>(scopes));
  }

  public static Scopes of(String... names) {
    return parse(List.of(names));
  }

  /** Returns the scopes with these names, or throws if one is not a scope's name. */
  public static Scopes parse(Collection<String> names) {
    return copyOf(names.stream().map(Scope::of).toList());
  }

  public static Scopes copyOf(Collection<Scope> scopes) {
    return SHARED.intern(new Scopes(scopes));
  }

  public boolean isEmpty() {
    return scopes.isEmpty();
  }

  public boolean contains(Scope scope) {
    return scopes.contains(scope);
  }

  public boolean containsAll(Scopes other) {
    return scopes.containsAll(other.scopes);
  }

  public boolean containsAny(Scopes other) {
    return !Collections.disjoint(scopes, other.scopes);
  }

  public Scopes intersect(Scopes other) {
    return containsAll(other) ? other : copyOf(Sets.intersection(scopes, other.scopes));
  }

  public Scopes plus(Scopes other) {
    return copyOf(Sets.union(scopes, other.scopes));
  }

  public Scopes plus(Scope scope) {
    return copyOf(Sets.union(scopes, Set.of(scope)));
  }

  public Scopes minus(Scopes other) {
    return copyOf(Sets.difference(scopes, other.scopes));
  }

  public List<String> names() {
    return scopes.stream().map(Scope::value).toList();
  }

  @Override
  public Iterator<Scope> iterator() {
    return scopes.iterator();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scopes that && scopes.equals(that.scopes);
  }

  @Override
  public int hashCode() {
    return scopes.hashCode();
  }

  /** Returns the names joined with commas. */
  @Override
  public String toString() {
    return String.join(",", names());
  }
}
