package io.gafaelfawr.adapters.http.internal.ingress;

import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.internal.Spelling;
import java.util.List;
import java.util.regex.Pattern;

/** Finds what a rule's writer meant as a restriction. To pass over it would admit everyone. */
final class LostRestrictions {
  /** How other gateways restrict a route, as {@link Spelling#words} gives it. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "(group|role|user|email)s?"
              + "|(allow(ed)?|required?|only)(group|role|user(name)?|email(domain)?|scope)s?");

  /** Only the long words have near misses: {@code rule} is no slip for {@code role}. */
  private static final List<String> LONG_WORDS =
      List.of("allowed_groups", "allowed_roles", "allowed_users", "allowed_emails");

  /** The rest of a rule, joined on by something other than an ampersand. */
  private static final Pattern JOINED =
      Pattern.compile("[;?,\\s](scope|username|only_service|user_domain|allow\\w+)s?=");

  private LostRestrictions() {}

  /** Adds their problems to a query whose real parameters have all been read. */
  static void reject(Input query) {
    query.findings().refuseSlips();
    for (String key : query.unknownKeys()) {
      if (Spelling.words(key).anyMatch(FOREIGN.asMatchPredicate())
          || Spelling.slipFor(key, LONG_WORDS).isPresent()) {
        query
            .at(key)
            .reject(
                "extra_forbidden",
                "restricts nothing here; use scope, which groupMapping gives to groups, or username");
      }
    }
    // Only these take any text, so in the others such a value is invalid already.
    for (Input name : List.of(query.at("service"), query.at("delegate_to"))) {
      if (name.list(text -> text).stream().anyMatch(JOINED.asPredicate())) {
        name.reject("has swallowed another parameter; join parameters with &");
      }
    }
  }
}
