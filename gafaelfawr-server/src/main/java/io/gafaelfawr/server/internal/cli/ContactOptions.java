package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.people.PeopleService;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags that give a person's name and email. */
final class ContactOptions {
  @Option(names = "--name", paramLabel = "TEXT", description = "Their full name; '' removes it.")
  Optional<String> name = Optional.empty();

  @Option(names = "--email", paramLabel = "ADDRESS", description = "Their address; '' removes it.")
  Optional<String> email = Optional.empty();

  /** Adds the person if need be. A field whose flag is not given stays as it is. */
  void apply(PeopleService people, Username user) {
    Optional<Contact> before = stated(people, user);
    Contact merged = new Contact(name, email).or(before.orElse(Contact.NONE));
    var after = new Contact(filled(merged.name()), filled(merged.email()));
    if (!before.equals(Optional.of(after))) {
      people.put(Caller.internal(), user, after);
    }
  }

  private static Optional<String> filled(Optional<String> field) {
    return field.map(String::strip).filter(text -> !text.isEmpty());
  }

  private static Optional<Contact> stated(PeopleService people, Username user) {
    try {
      return Optional.of(people.get(Caller.internal(), user).stated());
    } catch (RefusedException e) {
      if (e.reason() != RefusedException.Reason.NOT_FOUND) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
