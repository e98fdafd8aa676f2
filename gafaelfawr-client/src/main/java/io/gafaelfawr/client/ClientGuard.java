package io.gafaelfawr.client;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.ingress.RemoteGuard;
import io.gafaelfawr.history.IpNetwork;
import java.util.List;
import java.util.concurrent.CompletionStage;

/**
 * Guards an application that has no stores, by asking a gateway whose each cookie or token is. Give
 * it to {@code GafaelfawrFilter.of}. This class alone needs {@code gafaelfawr-adapters-http}.
 */
@SuppressWarnings("exports") // A transitive requirement would force that module on every user.
public final class ClientGuard implements RequestGuard {
  private final RequestGuard guard;

  private ClientGuard(Builder builder) {
    guard =
        new RemoteGuard(
            new ClientGateway(builder.client.answers),
            builder.baseUrl,
            builder.subdomains,
            builder.proxies,
            builder.client.clock);
  }

  /** Returns a guard with the defaults of {@link #builder}. */
  public static ClientGuard of(GafaelfawrClient client) {
    return builder(client).build();
  }

  public static Builder builder(GafaelfawrClient client) {
    return new Builder(client);
  }

  @Override
  public CompletionStage<Verdict> decide(WebRequest request, AccessRule rule) {
    return guard.decide(request, rule);
  }

  /**
   * Throws {@link IllegalArgumentException} for a rule that names a service, delegates or requires
   * a UID.
   */
  @Override
  public void validate(AccessRule rule) {
    guard.validate(rule);
  }

  /** Describes a guard. Nothing is required. */
  public static final class Builder {
    private final GafaelfawrClient client;
    private WebUrl baseUrl;
    private boolean subdomains;
    private List<IpNetwork> proxies = List.of();

    private Builder(GafaelfawrClient client) {
      this.client = client;
      this.baseUrl = client.url();
    }

    /** Sets where browsers find the gateway, if that is not where the client asks it. */
    public Builder baseUrl(String url) {
      this.baseUrl = GafaelfawrClient.parseUrl(url);
      return this;
    }

    /** Sets whether CORS preflights from hosts under the base URL's pass: not by default. */
    public Builder allowSubdomains(boolean allow) {
      this.subdomains = allow;
      return this;
    }

    /**
     * Sets networks, besides loopback and the private ones, whose {@code X-Forwarded-Proto} is
     * believed.
     */
    public Builder proxies(List<IpNetwork> networks) {
      this.proxies = List.copyOf(networks);
      return this;
    }

    public ClientGuard build() {
      return new ClientGuard(this);
    }
  }
}
