package io.gafaelfawr.adapters.http;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.ClientAddress;
import io.gafaelfawr.adapters.http.internal.Identity;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.Presented;
import io.gafaelfawr.adapters.http.internal.RefusalPages;
import io.gafaelfawr.adapters.http.internal.ingress.Asked;
import io.gafaelfawr.adapters.http.internal.ingress.Examiner;
import io.gafaelfawr.adapters.http.internal.ingress.IngressRule;
import io.gafaelfawr.adapters.http.internal.ingress.ProxyRoutes;
import io.gafaelfawr.adapters.http.internal.ingress.Ruling;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * Decides HTTP requests, in whatever framework they arrive. It is safe between threads, and nothing
 * here blocks but {@link #signInLink}.
 */
public final class Guard implements RequestGuard {
  private final Gafaelfawr gate;
  private final ClientAddress addresses;
  private final Examiner examiner;
  private final RefusalPages pages;
  private final List<IpNetwork> networks;
  private final Consumer<DecisionReport> observer;
  private final ProxyRoutes proxies;
  private final LoadingCache<AccessRule, IngressRule> rules;

  private Guard(Builder builder) {
    gate = builder.gate;
    addresses = new ClientAddress(builder.proxies);
    networks = builder.proxies;
    observer = builder.observer;
    pages = new RefusalPages(gate, builder.scopeDescriptions, builder.errorFooter);
    examiner = new Examiner(gate, pages, observer);
    proxies = new ProxyRoutes(gate, examiner, addresses);
    rules =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .weakKeys()
            .maximumSize(1000)
            .build(rule -> IngressRule.of(rule, gate.baseUrl().host()));
  }

  /** Returns a guard with the defaults of {@link #builder}. */
  public static Guard of(Gafaelfawr gate) {
    return builder(gate).build();
  }

  public static Builder builder(Gafaelfawr gate) {
    return new Builder(gate);
  }

  /** Returns a builder that begins with this guard's settings. */
  public Builder toBuilder() {
    return builder(gate)
        .proxies(networks)
        .observer(observer)
        .scopeDescriptions(scopeDescriptions())
        .errorFooter(errorFooter());
  }

  public Gafaelfawr gate() {
    return gate;
  }

  public Map<Scope, String> scopeDescriptions() {
    return pages.descriptions();
  }

  public String errorFooter() {
    return pages.footer();
  }

  /**
   * Returns what to do with a request. A browser with no session is sent to login at the gate's
   * base URL. The stage never fails, and is already complete when everything is cached.
   */
  @Override
  public CompletionStage<Verdict> decide(WebRequest request, AccessRule rule) {
    IngressRule worded = rules.get(rule);
    var asked =
        new Asked(
            request.method(),
            Links.url(request, isFromProxy(request)),
            addressOf(request),
            System.nanoTime());
    Presented presented = Presented.in(request.headers());
    return examiner
        .examine(worded, asked, request, presented)
        .thenApply(
            ruling -> {
              if (ruling instanceof Ruling.Refused refused) {
                return new Verdict.Refuse(
                    refused.toClient(examiner.loginUrl(worded, asked, request)));
              }
              var passed = (Ruling.Passed) ruling;
              Decision.Allowed pass = passed.pass();
              return new Verdict.Pass(
                  pass.token().map(token -> principal(token, passed)),
                  presented.shownUnder(rule, pass.delegated(), request.headers()),
                  Ruling.headers(pass.rateLimit()));
            });
  }

  /** Throws {@link io.gafaelfawr.error.RefusedException} if no session could satisfy the rule. */
  @Override
  public void validate(AccessRule rule) {
    gate.access().validate(rule);
  }

  private GafaelfawrPrincipal principal(TokenData token, Ruling.Passed passed) {
    return new GafaelfawrPrincipal(
        new Identity(
            token.summary(),
            passed.byCookie(),
            passed.pass().email(),
            passed.pass().delegated(),
            () -> gate.users().userInfo(token),
            () -> Futures.await(gate.users().membership(token)).groups()));
  }

  /**
   * Returns the answer to a proxy's question, or nothing if the request is not for one of the
   * {@code /ingress} routes. Those hand out tokens to whoever states a rule, so only a proxy may
   * reach them.
   */
  public Optional<CompletionStage<WebReply>> answerProxy(WebRequest request) {
    return proxies.answer(request);
  }

  /**
   * Returns the client's address: the right-most in {@code X-Forwarded-For} that is no proxy's,
   * else the peer's. The header counts only if the request {@link #isFromProxy}.
   */
  public Optional<InetAddress> addressOf(WebRequest request) {
    return isFromProxy(request) ? addresses.of(request) : request.peer();
  }

  /**
   * Returns whether a request's {@code X-Forwarded-*} headers count: its peer is on loopback, in a
   * private network, or among the {@link Builder#proxies}.
   */
  public boolean isFromProxy(WebRequest request) {
    return addresses.isFromProxy(request);
  }

  /**
   * Returns a link that signs a user in once, with these scopes besides their own. It is for a site
   * with no login provider. The link works only if the gate can give the user a UID, from an
   * allocator or a directory.
   */
  public WebUrl signInLink(Username username, Scopes scopes) {
    return Links.signIn(gate, username, scopes);
  }

  /**
   * Returns an invitation: such a link that lasts a week, and is spent by the button on its page.
   * It blocks too.
   */
  public WebUrl invitation(Username username, Scopes scopes) {
    return Links.invitation(gate, gate.signInLinks().invite(Caller.internal(), username, scopes));
  }

  /**
   * Returns the rule that a proxy would state with this query, such as {@code scope=read:tap}, or
   * throws {@link IllegalArgumentException} for any fault in it.
   */
  public static AccessRule parseRule(String query) {
    return parseRule(query, UsernamePolicy.STRICT);
  }

  /** Returns the rule as a site with this policy for usernames would read it. */
  public static AccessRule parseRule(String query, UsernamePolicy usernames) {
    try {
      Input parameters = Input.ofQuery("rule", query);
      AccessRule rule = IngressRule.read(parameters, "", usernames).access();
      parameters.findings().rejectUnknownKeys();
      parameters.findings().check();
      return rule;
    } catch (InvalidInputException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Describes a guard. Nothing is required. */
  public static final class Builder {
    private final Gafaelfawr gate;
    private List<IpNetwork> proxies = List.of();
    private Consumer<DecisionReport> observer = report -> {};
    private Map<Scope, String> scopeDescriptions = Map.of();
    private String errorFooter = "";

    private Builder(Gafaelfawr gate) {
      this.gate = gate;
    }

    /**
     * Sets the networks of proxies, which are believed, and skipped in {@code X-Forwarded-For}:
     * none by default.
     */
    public Builder proxies(List<IpNetwork> networks) {
      this.proxies = List.copyOf(networks);
      return this;
    }

    /** Sets who hears of each decision. It must neither block nor throw. */
    public Builder observer(Consumer<DecisionReport> observer) {
      this.observer = observer;
      return this;
    }

    /** Sets what the page for a refusal says of each scope that a person lacks. */
    public Builder scopeDescriptions(Map<Scope, String> descriptions) {
      this.scopeDescriptions = Map.copyOf(descriptions);
      return this;
    }

    /** Sets HTML for the foot of that page. It is left out if it is longer than 16 KiB. */
    public Builder errorFooter(String html) {
      this.errorFooter = html;
      return this;
    }

    public Guard build() {
      return new Guard(this);
    }
  }
}
