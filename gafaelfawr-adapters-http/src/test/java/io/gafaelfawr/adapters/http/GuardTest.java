package io.gafaelfawr.adapters.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.history.IpNetwork;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
  @AutoClose private final Storage storage = Storage.inMemory();

  @AutoClose
  private final Gafaelfawr gate =
      Gafaelfawr.builder().storage(storage).baseUrl(WebUrl.parse("https://site.example")).build();

  private final List<DecisionReport> reports = new ArrayList<>();
  private final Guard guard =
      Guard.builder(gate)
          .proxies(List.of(IpNetwork.parse("198.51.100.0/24")))
          .observer(reports::add)
          .build();

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1,true", "::1,true", "10.1.2.3,true", "172.16.0.1,true", "192.168.0.1,true",
    "100.64.0.1,true", "fd00::1,true", "198.51.100.7,true", "203.0.113.9,false", "172.32.0.1,false",
    "2001:db8::1,false"
  })
  void onlyAProxyHasASayInTheAddressAndTheScheme(String peer, boolean believed) {
    Sent request =
        Sent.of("GET", "/a", peer)
            .with("X-Forwarded-For", "192.0.2.1")
            .with("X-Forwarded-Proto", "https");
    guard.decide(request, AccessRule.allOf()).toCompletableFuture().join();
    assertThat(reports.get(0).address())
        .isEqualTo(IpNetwork.parseAddress(believed ? "192.0.2.1" : peer));
    assertThat(reports.get(0).url()).isEqualTo((believed ? "https" : "http") + "://site.example/a");
  }

  @ParameterizedTest
  @CsvSource({
    "Accept,*/*,a=_method&payment_method=card,200,200",
    "Content-Length,0,'',200,200",
    "Content-Length,5,'',400,200",
    "Transfer-Encoding,chunked,'',400,200",
    "Content-Type,multipart/form-data,'',400,400",
    "X-HTTP-Method-Override,GET,'',400,400",
    "x_http_method_override,GET,'',400,400",
    "X-HTTP-Method,GET,'',400,400",
    "X-Method-Override,GET,'',400,400",
    "Accept,*/*,_method=GET,400,400",
    "Accept,*/*,a=b;%5fMETHOD=GET,400,400",
    "Accept,*/*,a&+.method[]=GET,400,400"
  })
  void noProxyIsToldToPassOptionsInDisguise(
      String header, String value, String query, int ofPreflight, int ofOther) {
    Sent asked =
        Sent.of("GET", "/ingress/forward?allow_options=true", "127.0.0.1")
            .with("X-Forwarded-Method", "OPTIONS")
            .with("X-Forwarded-Host", "site.example")
            .with("X-Forwarded-Uri", "/app?" + query)
            .with(header, value);
    assertThat(status(asked)).isEqualTo(ofOther);
    assertThat(
            status(
                asked
                    .with("Origin", "https://site.example")
                    .with("Access-Control-Request-Method", "GET")))
        .isEqualTo(ofPreflight);
  }

  private int status(Sent request) {
    return guard.answerProxy(request).orElseThrow().toCompletableFuture().join().status();
  }
}
