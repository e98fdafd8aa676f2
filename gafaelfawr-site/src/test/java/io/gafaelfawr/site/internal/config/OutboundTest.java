package io.gafaelfawr.site.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ProxySelector;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutboundTest {
  private static String route(String exempt, String target) {
    return new OutboundProxy("http://me:p@ss@gate_way:3128/", exempt, ProxySelector.of(null))
        .select(URI.create(target))
        .get(0)
        .toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      '' | https://idp.example/x | true
      '' | http://idp.example/x | false
      '' | https://127.0.0.1:8443 | false
      '' | https://[::1]:8443 | false
      * | https://idp.example | false
      * | https://10.1.2.3 | false
      a.test, EXAMPLE | https://lab_idp.example | false
      .idp.example | https://idp.example | false
      *.idp.example | https://a.idp.example | false
      dp.example | https://idp.example | true
      idp.example:8443 | https://idp.example | true
      idp.example:443 | https://idp.example | false
      junk:x,10.0.0.0/8 | https://10.1.2.3 | false
      2.3 | https://10.1.2.3 | true
      fd00::/8 | https://[fd00::1] | false
      """)
  void httpsGoesThroughTheProxyUnlessItsHostIsExempt(
      String exempt, String target, boolean proxied) {
    assertThat(route(exempt, target)).matches(proxied ? "HTTP @ gate_way.*:3128" : "DIRECT");
  }

  @Test
  void anUnusableVariableGivesAWarningWithoutItsSecret(@TempDir Path folder) throws IOException {
    assertThat(
            Outbound.install(
                Map.of(
                    "https_proxy",
                    "socks5://me:hush@host:1",
                    "SSL_CERT_FILE",
                    Files.writeString(folder.resolve("ca.pem"), "junk").toString())))
        .containsExactly(
            "HTTPS_PROXY is ignored: must look like http://proxy.example.org:3128",
            "SSL_CERT_FILE is ignored: the file has no whole certificate in PEM form");
  }

  @Test
  void aBundleIsReadHoweverItIsLaidOut() throws Exception {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init((KeyStore) null);
    X509Certificate one = ((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers()[0];
    String pem =
        "-----BEGIN CERTIFICATE-----\r\n"
            + Base64.getMimeEncoder().encodeToString(one.getEncoded())
            + "\r\n-----END CERTIFICATE-----";
    assertThat(
            ExtraAuthorities.parse("# Ours\n" + pem + pem.replace("\r\n", " \n  ")).certificates())
        .containsExactly(one, one);
  }
}
