package io.gafaelfawr.adapters.oidc;

import com.google.common.base.Suppliers;
import com.google.common.io.Closeables;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.openid.LogoutSender;
import io.gafaelfawr.secret.Secret;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;

/** Tells clients of logouts over HTTP. */
public final class HttpLogoutSender implements LogoutSender {
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  /** Most sites never send a notice, and a client costs a thread and the loading of TLS. */
  private final Supplier<HttpClient> http =
      Suppliers.memoize(
          () ->
              HttpClient.newBuilder()
                  .version(HttpClient.Version.HTTP_1_1)
                  .followRedirects(HttpClient.Redirect.NEVER)
                  .connectTimeout(PATIENCE)
                  .build());

  private HttpLogoutSender() {}

  public static HttpLogoutSender create() {
    return new HttpLogoutSender();
  }

  @Override
  public CompletionStage<?> send(WebUrl uri, Secret logoutToken) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(uri.toString()))
            .timeout(PATIENCE)
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString("logout_token=" + logoutToken.reveal()))
            .build();
    // The stream is closed unread, so that an endless body holds nothing.
    return http.get()
        .sendAsync(request, HttpResponse.BodyHandlers.ofInputStream())
        .handle(
            (response, failure) -> {
              if (response == null) {
                throw new UnavailableException(
                    UnavailableException.Source.PROVIDER,
                    uri.host() + " gave no answer: " + Futures.unwrap(failure));
              }
              Closeables.closeQuietly(response.body());
              if (response.statusCode() / 100 != 2) {
                throw new UnavailableException(
                    UnavailableException.Source.PROVIDER,
                    uri.host() + " answered " + response.statusCode());
              }
              return uri;
            });
  }
}
