package io.gafaelfawr.people.internal;

import com.google.common.collect.Maps;
import com.google.common.collect.Range;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.notice.internal.Letter;
import io.gafaelfawr.notice.internal.Letters;
import io.gafaelfawr.notice.internal.Mailroom;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** Tells people, once, of what will end within a week. */
public record Reminders(
    Mailroom mail, TokenParts tokens, AccountStore accounts, Optional<Persons> persons) {
  private static final Duration AHEAD = Duration.ofDays(7);

  public void send() {
    if (mail.outbox().isEmpty()) {
      return;
    }
    Instant now = tokens.ambient().now();
    Range<Instant> soon = Range.openClosed(now, now.plus(AHEAD));
    Letters letters = mail.letters();
    accounts.forEachRestricted(
        (user, account) ->
            account
                .expires()
                .filter(soon)
                .ifPresent(end -> remind(user, "account", end, letters.accountEnds(end))));
    for (TokenInfo info : tokens.catalog().list(TokenType.USER)) {
      TokenSummary token = info.summary();
      token
          .grant()
          .expires()
          .filter(end -> soon.contains(end) && info.lastUsed().isPresent())
          .ifPresent(
              end ->
                  remind(
                      token.username(),
                      "token " + token.key(),
                      end,
                      letters.tokenEnds(token.name().orElse(""), end)));
    }
    persons.ifPresent(
        all -> {
          PeopleStores stores = all.roster().stores();
          Map<String, ManagedGroup> groups =
              Maps.uniqueIndex(stores.groups().all(), ManagedGroup::id);
          for (Person person :
              stores
                  .people()
                  .findAll(stores.memberships().peopleWithAnEndBy(soon.upperEndpoint()))) {
            stores
                .memberships()
                .of(person.id())
                .forEach(
                    (id, expires) ->
                        expires
                            .filter(soon)
                            .ifPresent(
                                end ->
                                    Optional.ofNullable(groups.get(id))
                                        .ifPresent(
                                            group ->
                                                remind(
                                                    person.username(),
                                                    "group " + id,
                                                    end,
                                                    letters.membershipEnds(group.name(), end)))));
          }
        });
  }

  /** Someone who has been stopped can do nothing about it. */
  private void remind(Username user, String what, Instant end, Letter letter) {
    Account account = accounts.read(user);
    if (!account.frozen() && !account.isExpiredAt(tokens.ambient().now())) {
      mail.remind(user, what, end, letter);
    }
  }
}
