package io.gafaelfawr.server.internal.cli;

import static java.util.stream.Collectors.joining;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.people.GroupService;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Explanation;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Puts a dry run's decision in words, step by step. It decides nothing itself. */
record AccessReport(WiredSite site, TokenKey key, AccessRule rule, Decision decision) {
  private static final int MAX_GROUPS = 5;

  /** In the order in which a decision takes them. */
  enum Step {
    AUTHENTICATE,
    LIFETIME,
    SCOPES,
    RESTRICTIONS,
    RATE_LIMIT,
    DELEGATE;

    @Override
    public String toString() {
      return Text.lower(this).replace('_', ' ');
    }
  }

  Optional<Step> refusingStep() {
    return reason()
        .map(
            reason ->
                switch (reason) {
                  case NO_CREDENTIALS,
                      INVALID_TOKEN,
                      ACCOUNT_FROZEN,
                      ACCOUNT_EXPIRED,
                      PREFLIGHT_REJECTED,
                      OPTIONS_NOT_SUPPORTED ->
                      Step.AUTHENTICATE;
                  case LIFETIME_TOO_SHORT -> Step.LIFETIME;
                  case MISSING_SCOPE -> Step.SCOPES;
                  case RESTRICTED -> Step.RESTRICTIONS;
                  case SERVICE_FORBIDDEN, RATE_LIMITED -> Step.RATE_LIMIT;
                });
  }

  /** Returns a line for each step, up to the one that refuses. */
  String table() {
    var rows = new ArrayList<List<String>>();
    for (Step step : Step.values()) {
      boolean refuses = refusingStep().equals(Optional.of(step));
      rows.add(
          List.of(
              refuses ? "REFUSED" : "ok",
              step.toString(),
              decision.token().map(token -> remark(step, token)).orElseGet(this::whyInvalid)));
      if (refuses) {
        break;
      }
    }
    return Terminal.table(rows);
  }

  private Optional<Reason> reason() {
    return decision instanceof Decision.Denied denied
        ? Optional.of(denied.reason())
        : Optional.empty();
  }

  private boolean isRefusedFor(Reason reason) {
    return reason().equals(Optional.of(reason));
  }

  private String remark(Step step, TokenData token) {
    return switch (step) {
      case AUTHENTICATE ->
          Text.lower(token.type())
              + " token of "
              + token.username()
              + token.service().map(service -> " for " + service).orElse("")
              + token.impersonator().map(admin -> ", impersonated by " + admin).orElse("")
              + standing(token);
      case LIFETIME ->
          token.grant().expires().map(end -> "ends at " + end).orElse("never ends")
              + rule.minimumLifetime()
                  .map(
                      least ->
                          "; the rule asks for " + least.toSeconds() + " seconds more from now")
                  .orElse("");
      case SCOPES -> scopes(token.scopes()) + managedGroups(token);
      case RESTRICTIONS ->
          rule.restrictions().isEmpty()
              ? "none"
              : "the rule admits " + String.join(", and ", rule.restrictions());
      case RATE_LIMIT -> rule.service().map(this::rateLimit).orElse("the rule names no service");
      case DELEGATE ->
          rule.delegates()
              ? "a real request would get a child token; none was made"
              : "not asked for";
    };
  }

  private String whyInvalid() {
    return site.gate()
        .tokens()
        .find(Caller.internal(), key)
        .map(
            info ->
                info.summary()
                    .grant()
                    .expires()
                    .filter(end -> !end.isAfter(Instant.now()))
                    .map(end -> "the token expired at " + end)
                    .orElse(
                        "the key is listed for "
                            + info.summary().username()
                            + ", but the token does not work: its secret is wrong, or audit will find the fault"))
        .orElse(
            "no token has the key " + key + ": it was revoked, has expired, or is another site's");
  }

  private String standing(TokenData token) {
    boolean frozen = isRefusedFor(Reason.ACCOUNT_FROZEN);
    if (!frozen && !isRefusedFor(Reason.ACCOUNT_EXPIRED)) {
      return "";
    }
    Account account = site.gate().accounts().get(Caller.internal(), token.username());
    if (token.impersonator().isPresent()
        && !account.frozen()
        && !account.isExpiredAt(Instant.now())) {
      return ", whose account " + (frozen ? "is frozen" : "has expired");
    }
    return "; the account "
        + (frozen ? "is frozen" : "has expired")
        + account.reason().map(reason -> ": " + reason).orElse("");
  }

  private String scopes(Scopes held) {
    String has = "has " + (held.isEmpty() ? "no scopes" : held.toString());
    if (!isRefusedFor(Reason.MISSING_SCOPE)) {
      return has;
    }
    if (rule.scopes().isEmpty()) {
      return "satisfy=any with no scope admits nobody";
    }
    return (rule.acceptsAnyScope() ? "needs one of " : "lacks ")
        + rule.scopes().minus(held)
        + "; "
        + has;
  }

  /**
   * Names the user's managed groups that grant the rule's scopes, and those that they could join.
   */
  private String managedGroups(TokenData token) {
    List<GroupService.View> all = site.gate().groups().list(Caller.internal());
    if (all.isEmpty() || rule.scopes().isEmpty()) {
      return "";
    }
    Explanation user = site.gate().users().explain(token);
    Scopes lacking =
        isRefusedFor(Reason.MISSING_SCOPE) ? rule.scopes().minus(token.scopes()) : Scopes.of();
    var remarks = new ArrayList<String>();
    for (GroupService.View view : all) {
      GroupName name = view.group().name();
      boolean member = user.managedGroups().contains(name);
      Scopes granted =
          member
              ? user.grants().getOrDefault(name, Scopes.of()).intersect(rule.scopes())
              : view.group().scopes().intersect(lacking);
      if (!granted.isEmpty()) {
        remarks.add(
            "; %s is %s the managed group %s, which grants %s"
                .formatted(token.username(), member ? "in" : "not in", name, granted));
      }
    }
    return remarks.stream().limit(MAX_GROUPS).collect(joining())
        + (remarks.size() > MAX_GROUPS
            ? "; and " + (remarks.size() - MAX_GROUPS) + " more groups"
            : "");
  }

  private String rateLimit(String service) {
    if (isRefusedFor(Reason.SERVICE_FORBIDDEN)) {
      return "the user's quota for " + service + " is 0";
    }
    return decision
        .rateLimit()
        .map(
            limit ->
                limit.limit()
                    + " requests a minute to "
                    + service
                    + "; "
                    + (site.isStandalone()
                        ? "only the running server knows how many are used"
                        : limit.exceeded()
                            ? "all are used until " + limit.reset()
                            : (limit.count() - 1) + " used"))
        .orElse("no limit is in force for " + service);
  }
}
