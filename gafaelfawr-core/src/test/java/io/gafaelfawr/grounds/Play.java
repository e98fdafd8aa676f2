package io.gafaelfawr.grounds;

import static io.gafaelfawr.grounds.Model.ADMIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import io.gafaelfawr.FakeVerifier;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.MemoryAllocator;
import io.gafaelfawr.MemoryStores;
import io.gafaelfawr.TestClock;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.UserDetails;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.grounds.Model.Held;
import io.gafaelfawr.grounds.Model.Holder;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.openid.ClientCredentials;
import io.gafaelfawr.openid.IdTokenSigner;
import io.gafaelfawr.openid.OAuthException;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.people.GroupEdit;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.MemoryDirectory;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Does each operation to two replicas of a gateway and to the model. */
final class Play implements AutoCloseable {
  static final WebUrl BASE = WebUrl.parse("https://site.example");
  private static final WebUrl APP = WebUrl.parse("https://app.example/back");
  private static final Caller PROGRAM = Caller.internal();
  static final Scopes ALL =
      Scopes.of("read", "write", "image", "extra", ADMIN, "admin:userinfo", "user:token");

  final List<String> story = new ArrayList<>();
  final Multiset<String> outcomes = HashMultiset.create();
  final Model model = new Model();
  private final TestClock clock = new TestClock();
  final MemoryStores stores = new MemoryStores();
  private final MemoryDirectory directory = new MemoryDirectory();
  private final List<Gafaelfawr> replicas;
  final Random random;
  private final boolean links;

  /** Links and codes that have been made, each as the step that uses it. */
  final List<Runnable> pending = new ArrayList<>();

  /** The claims of each ID token. */
  final Map<String, Map<String, Object>> signed = new HashMap<>();

  private final GrantPlay applications;
  private final PasskeyPlay passkeys = new PasskeyPlay(this);

  private Identity identity;
  private Secret clientSecret;

  Play(long seed, boolean links) {
    this.random = new Random(seed);
    this.links = links;
    var mapping = GroupMapping.builder();
    Model.GROUPS.forEach((group, scope) -> mapping.grant(scope, group));
    GafaelfawrBuilder site =
        Gafaelfawr.builder()
            .storage(stores)
            .clock(clock)
            .random(new Random(seed))
            .baseUrl(BASE)
            .scopes(ALL)
            .groupMapping(mapping.build())
            .directory(directory)
            .directoryCacheLifetime(Duration.ofSeconds(1))
            .recheckScopes(true)
            .impersonationLifetime(Duration.ofDays(20))
            .allocator(new MemoryAllocator())
            .passkeys(new FakeVerifier())
            .strongLogin(new StrongLogin(Scopes.of("write"), Set.of("mfa")))
            .openId(
                OpenIdSettings.builder()
                    .build(
                        BASE,
                        new IdTokenSigner() {
                          @Override
                          public String sign(Map<String, Object> claims) {
                            signed.put(claims.toString(), claims);
                            return claims.toString();
                          }

                          @Override
                          public Optional<Map<String, Object>> verify(String jwt) {
                            return Optional.ofNullable(signed.get(jwt));
                          }

                          @Override
                          public List<Map<String, Object>> publicKeys() {
                            return List.of();
                          }
                        }));
    if (!links) {
      site.provider(
          new LoginProvider() {
            @Override
            public WebUrl authorizationUrl(LoginAttempt attempt) {
              return BASE;
            }

            @Override
            public Identity identify(Secret code, LoginAttempt attempt) {
              return identity;
            }
          });
    }
    replicas = List.of(site.build(), site.build());
    Model.MANAGED.forEach(
        (group, scope) ->
            gate()
                .groups()
                .create(
                    PROGRAM,
                    GroupEdit.NONE.withName(GroupName.of(group)).withScopes(Scopes.of(scope)),
                    false));
    gate().admins().addInitial(List.of(Username.of("last")));
    for (String name : List.of("ada", "bea", "cyd", "dov")) {
      model.holders.put(name, new Holder(name));
      enroll(model.holders.get(name));
    }
    addClient();
    applications = new GrantPlay(this);
  }

  void step() {
    Holder user = pick(List.copyOf(model.holders.values())).orElseThrow();
    Optional<Held> token =
        pick(model.tokens.stream().filter(held -> held.can().isPresent()).toList());
    switch (random.nextInt(39)) {
      case 0, 1, 2, 3 -> logIn(user);
      case 4, 5 -> token.ifPresent(this::delegate);
      case 6, 7, 8 ->
          pick(model.tokens.stream().filter(held -> held.can(ADMIN)).toList())
              .ifPresent(admin -> administer(admin, user));
      case 9 -> token.filter(held -> held.session).ifPresent(this::authorize);
      case 10, 11 -> pick(pending).filter(pending::remove).ifPresent(Runnable::run);
      case 12 -> freeze(user);
      case 13 -> delete(user);
      case 14, 15 -> changeGroups(user);
      case 16 -> changeOffice(user);
      case 17, 18 -> token.ifPresent(this::end);
      case 19, 20, 21, 22 -> changeMembership(user);
      case 23, 24 -> rename(user, pick(List.copyOf(model.holders.values())).orElseThrow());
      case 25 -> replaceClient();
      default -> applications.step();
    }
    if (links && random.nextInt(3) == 0) {
      passkeys.step();
    }
    compare();
    applications.compareNotices();
  }

  private void compare() {
    for (Held held : model.tokens) {
      Decision decision =
          gate()
              .access()
              .check(held.token, AccessRule.builder().detail(UserDetails.Kind.UID).build());
      Optional<Set<String>> found =
          decision
              .token()
              .filter(unused -> decision instanceof Decision.Allowed)
              .map(data -> Set.copyOf(data.scopes().names()));
      assertThat(found).as("token %s", model.tokens.indexOf(held)).isEqualTo(held.can());
      if (decision instanceof Decision.Allowed allowed) {
        Uid uid = allowed.details().uid().orElseThrow();
        assertThat(model.holders.values())
            .as("others with %s", uid)
            .noneMatch(
                other ->
                    !other.uid.equals(held.user.uid) && uid.equals(model.numbers.get(other.uid)));
        assertThat(model.numbers.computeIfAbsent(held.user.uid, unused -> uid))
            .as("the UID of %s", held.user.name)
            .isEqualTo(uid);
      }
    }
  }

  /** Any subject may come with any name, as after a renaming at the provider. */
  private void logIn(Holder user) {
    if (links && model.isFormer(user)) {
      return;
    }
    if (links) {
      int purges = user.purges;
      expectLink(
              gate().login().createLink(name(user), Scopes.of("extra")),
              user,
              () -> user.purges == purges && !user.frozen)
          .run();
      return;
    }
    String subject =
        user.subject != null && random.nextBoolean() ? user.subject : "id-" + random.nextInt(5);
    boolean strong = random.nextInt(4) > 0;
    identity =
        new Identity(
            Optional.of(user.name),
            UserMetadata.NONE,
            Set.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.of(new Binding("issuer", subject)),
            Set.of(),
            Set.of(strong ? "mfa" : "pwd"),
            Set.of());
    story.add("login of %s as %s, strong: %s".formatted(subject, user.name, strong));
    BrowserSession begun = gate().login().begin(BrowserSession.EMPTY, BASE).session();
    expectSession(
        "login",
        gate()
            .login()
            .finish(
                begun,
                Secret.of("code"),
                begun.attempt().map(LoginAttempt::state),
                Optional.empty()),
        user,
        model.logIn(user, subject, strong),
        strong);
  }

  private Runnable expectLink(Secret code, Holder user, BooleanSupplier works) {
    return () -> {
      story.add("link of " + user.name + " is followed");
      Set<String> scopes =
          user.listed
              ? Set.copyOf(ALL.names())
              : Sets.union(user.granted(), Set.of("extra", "user:token"));
      expectSession(
          "link",
          gate().login().followLink(BrowserSession.EMPTY, code, BASE, Optional.empty()),
          user,
          Optional.of(scopes).filter(unused -> works.getAsBoolean()),
          true);
    };
  }

  void expectSession(
      String how, LoginOutcome outcome, Holder user, Optional<Set<String>> scopes, boolean strong) {
    expect(how, outcome.session().credentials().isPresent(), scopes.isPresent());
    if (scopes.isPresent()) {
      Held session =
          add(
              new Held(user, scopes.get(), null, null, true),
              outcome.session().credentials().orElseThrow().token());
      session.browser = outcome.session();
      session.strong = strong;
      session.given =
          links && user.listed
              ? session.scopes
              : Set.copyOf(
                  Sets.intersection(
                      session.scopes,
                      Sets.union(user.outside(), user.listed ? Set.of(ADMIN) : Set.of())));
      user.enroll().loggedIn = true;
      user.person.shownAs = user;
    }
  }

  private void changeMembership(Holder user) {
    String group = pick(Model.MANAGED.keySet().asList()).orElseThrow();
    if (user.managed().containsKey(group) && random.nextBoolean()) {
      story.add(user.name + " leaves " + group);
      gate().groups().removeMember(PROGRAM, GroupName.of(group), name(user));
      user.managed().remove(group);
    } else if (!model.isFormer(user)) {
      boolean ends = random.nextInt(3) == 0;
      story.add("%s joins %s, briefly: %s".formatted(user.name, group, ends));
      gate()
          .groups()
          .putMember(
              PROGRAM,
              GroupName.of(group),
              name(user),
              Optional.of(clock.instant().plusSeconds(1)).filter(unused -> ends));
      user.enroll().managed.put(group, ends);
    }
  }

  private void rename(Holder from, Holder to) {
    if (from.person != null) {
      story.add(from.name + " is renamed to " + to.name);
      boolean free = model.isFree(to, from);
      expect(
          "renaming",
          catchThrowable(() -> gate().people().rename(PROGRAM, name(from), name(to))) == null,
          free);
      if (free) {
        model.rename(from, to);
      }
    }
  }

  private void passTime() {
    clock.advance(Duration.ofSeconds(1));
    model.passTime();
  }

  /** Links and codes do not last so long. */
  void passAnHour() {
    story.add("an hour passes");
    clock.advance(Duration.ofHours(1));
    model.passTime();
    model.tokens.forEach(held -> held.expired = held.hourly);
    passkeys.model.passAnHour();
    pending.clear();
  }

  private void delegate(Held parent) {
    story.add("delegation from " + model.tokens.indexOf(parent));
    Set<String> scopes = parent.can().orElseThrow();
    if (parent.impersonator == null && scopes.contains("user:token") && random.nextBoolean()) {
      add(
                  new Held(parent.user, scopes, null, null, false),
                  gate()
                      .tokens()
                      .createOwn(
                          caller(parent),
                          NewToken.user(
                              name(parent.user), "t" + story.size(), Scopes.parse(scopes))))
              .given =
          Sets.intersection(parent.given, scopes);
      return;
    }
    Token child =
        ((Decision.Allowed)
                gate()
                    .access()
                    .check(
                        parent.token, AccessRule.builder().delegate(Delegation.notebook()).build()))
            .delegated()
            .orElseThrow();
    add(new Held(parent.user, scopes, parent, parent.impersonator, false), child).given =
        Sets.intersection(parent.given, scopes);
  }

  private void administer(Held admin, Holder user) {
    if (user.frozen || model.isFormer(user)) {
      return;
    }
    if (links && random.nextInt(3) > 0) {
      story.add("link for %s by %s".formatted(user.name, model.tokens.indexOf(admin)));
      BooleanSupplier works = model.link(user, admin);
      int removals = admin.passkeyRemovals;
      pending.add(
          expectLink(
              gate().signInLinks().create(caller(admin), name(user), Scopes.of("extra")),
              user,
              () -> works.getAsBoolean() && admin.passkeyRemovals == removals));
    } else if (admin.session && user.inDirectory) {
      story.add("impersonation of %s by %s".formatted(user.name, model.tokens.indexOf(admin)));
      Token token =
          gate().impersonation().begin(data(admin), Optional.empty(), name(user), Optional.empty());
      endImpersonations(admin);
      add(
          new Held(
              user,
              Sets.difference(Sets.union(user.granted(), Set.of("user:token")), Set.of(ADMIN)),
              admin,
              admin.user,
              true),
          token);
      outcomes.add("impersonation");
    }
  }

  private void endImpersonations(Held admin) {
    model.tokens.stream()
        .filter(held -> held.parent == admin && held.session)
        .forEach(held -> model.end(held, child -> true));
  }

  private void authorize(Held session) {
    story.add("code for " + model.tokens.indexOf(session));
    Secret client = clientSecret;
    var back =
        (OpenIdService.ToClient)
            openId()
                .authorize(
                    Map.of(
                        "client_id",
                        "app",
                        "redirect_uri",
                        APP.toString(),
                        "response_type",
                        "code",
                        "scope",
                        "openid"),
                    Optional.of(data(session)));
    String code = back.url().toString().replaceFirst(".*[?&]code=([^&]*).*", "$1");
    expect("authorization", code.startsWith("gc-"), session.can("read"));
    if (!session.can("read")) {
      return;
    }
    pending.add(
        () -> {
          story.add("code of " + model.tokens.indexOf(session) + " is redeemed");
          Optional<Token> token;
          try {
            token =
                Optional.of(
                    openId()
                        .redeem(
                            new ClientCredentials("app", clientSecret),
                            Map.of(
                                "grant_type",
                                "authorization_code",
                                "code",
                                code,
                                "redirect_uri",
                                APP.toString()),
                            Optional.empty())
                        .accessToken());
          } catch (OAuthException e) {
            token = Optional.empty();
          }
          expect("code", token.isPresent(), client.equals(clientSecret) && session.can("read"));
          token.ifPresent(
              given ->
                  add(
                      new Held(session.user, Set.of(), session, session.impersonator, false),
                      given));
        });
  }

  private void replaceClient() {
    story.add("the client is deleted, and another takes its ID");
    openId().clients().delete(PROGRAM, "app");
    model.tokens.stream()
        .filter(
            held ->
                !held.ended
                    && held.grant == null
                    && stores.changes.stream()
                        .anyMatch(
                            change ->
                                change.token().key().equals(held.token.key())
                                    && change.token().type() == TokenType.OIDC))
        .forEach(held -> model.end(held, child -> true));
    addClient();
  }

  private void addClient() {
    clientSecret =
        openId()
            .clients()
            .create(PROGRAM, Optional.of("app"), APP, Scopes.of("read"), Optional.empty())
            .secret();
  }

  private void freeze(Holder user) {
    boolean frozen = !user.frozen && random.nextBoolean();
    story.add(user.name + " is frozen: " + frozen);
    gate()
        .accounts()
        .set(PROGRAM, name(user), new Account(frozen, Optional.empty(), Optional.empty()));
    model.freeze(user, frozen);
  }

  /** No time passes, so a cached entry of the earlier holder would show. */
  private void delete(Holder user) {
    story.add(user.name + " is deleted");
    gate().accounts().deleteUser(PROGRAM, name(user));
    enroll(model.delete(user));
  }

  private void changeGroups(Holder user) {
    user.inDirectory = random.nextInt(5) > 0;
    enroll(user);
    passTime();
  }

  private void enroll(Holder user) {
    user.groups.clear();
    Model.GROUPS.keySet().stream().filter(unused -> random.nextBoolean()).forEach(user.groups::add);
    story.add(
        "%s is in %s, and in the directory: %s"
            .formatted(user.name, user.groups, user.inDirectory));
    directory.users.remove(name(user));
    if (user.inDirectory) {
      directory.user(name(user), 1, 1);
    }
    Model.GROUPS
        .keySet()
        .forEach(
            group ->
                directory.group(
                    group,
                    0,
                    model.holders.values().stream()
                        .filter(each -> each.groups.contains(group))
                        .map(Play::name)
                        .toArray(Username[]::new)));
  }

  private void changeOffice(Holder user) {
    user.listed = !user.listed;
    story.add(user.name + " is listed: " + user.listed);
    if (user.listed) {
      gate().admins().add(PROGRAM, name(user));
    } else {
      gate().admins().remove(PROGRAM, name(user));
    }
    passTime();
  }

  private void end(Held token) {
    int how = random.nextInt(6);
    story.add("end %s of %s".formatted(how, model.tokens.indexOf(token)));
    if (how <= 1 && token.browser != null) {
      logOut(token);
    } else if (how <= 3 && token.browser != null) {
      gate().impersonation().end(data(token), Optional.empty(), Optional.empty());
      endImpersonations(token);
    } else if (how == 4) {
      gate().accounts().revokeAllTokens(PROGRAM, name(token.user));
      model.revokeAll(token.user);
    } else {
      gate().tokens().revoke(PROGRAM, name(token.user), token.token.key());
      token.revoked = true;
      model.end(token.grant == null ? token : token.grant.person, child -> true);
      Optional.ofNullable(token.grant).ifPresent(applications.model::withdraw);
    }
  }

  void logOut(Held session) {
    gate().login().logout(session.browser, Optional.empty(), Optional.empty());
    model.logOut(session);
  }

  void expect(String what, boolean found, boolean expected) {
    assertThat(found).as("whether the %s succeeds", what).isEqualTo(expected);
    outcomes.add(what + (found ? "" : " refused"));
  }

  /** A delegation may return a child that exists already. */
  Held add(Held held, Token token) {
    held.token = token;
    if (model.tokens.stream().noneMatch(other -> other.token.equals(token))) {
      model.tokens.add(held);
    }
    return held;
  }

  TokenData data(Held held) {
    return gate()
        .access()
        .authenticate(Credentials.of(held.token), Optional.empty())
        .token()
        .orElseThrow();
  }

  Caller caller(Held held) {
    return Caller.of(data(held), Optional.empty());
  }

  static Username name(Holder user) {
    return Username.of(user.name);
  }

  Gafaelfawr gate() {
    return replicas.get(random.nextInt(replicas.size()));
  }

  OpenIdService openId() {
    return gate().openId().orElseThrow();
  }

  <T> Optional<T> pick(List<T> choices) {
    return choices.isEmpty()
        ? Optional.empty()
        : Optional.of(choices.get(random.nextInt(choices.size())));
  }

  @Override
  public void close() {
    replicas.forEach(Gafaelfawr::close);
  }
}
