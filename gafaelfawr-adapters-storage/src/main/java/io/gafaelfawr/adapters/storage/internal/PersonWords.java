package io.gafaelfawr.adapters.storage.internal;

import static java.util.stream.Collectors.joining;

import io.gafaelfawr.internal.Text;
import io.gafaelfawr.people.Person;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The text in which a search for a person looks. Databases fold the case of few letters, so that is
 * done here.
 */
public final class PersonWords {
  private PersonWords() {}

  /** Returns a person's username, names and addresses, a line to each. */
  public static String of(Person person) {
    return Stream.of(
            Optional.of(person.username().value()),
            person.stated().name(),
            person.stated().email(),
            person.seen().name(),
            person.seen().email())
        .flatMap(Optional::stream)
        .map(PersonWords::folded)
        .collect(joining("\n"));
  }

  /** Returns text as a search compares it. */
  public static String folded(String text) {
    return Text.tidy(text).orElse("").toLowerCase(Locale.ROOT);
  }
}
