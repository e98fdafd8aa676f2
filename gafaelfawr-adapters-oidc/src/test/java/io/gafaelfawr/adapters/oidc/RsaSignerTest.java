package io.gafaelfawr.adapters.oidc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jwt.SignedJWT;
import io.gafaelfawr.secret.Secret;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RsaSignerTest {
  private final Secret pem = RsaSigner.generateKey();

  private static Secret pem(String label, byte[] der) {
    return Secret.of(
        "-----BEGIN %1$s-----\r\n%2$s\r\n-----END %1$s-----\r\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
  }

  @Test
  void aTokenStaysVerifiableWhileItsKeyIsListedAsPrevious() throws Exception {
    SignedJWT token = SignedJWT.parse(RsaSigner.of("old", pem).sign(Map.of("sub", "ada")));
    RsaSigner rotated =
        RsaSigner.of("new", RsaSigner.generateKey())
            .withPreviousKey("old", pem("PUBLIC KEY", Pem.publicKey(pem).getEncoded()));
    assertThat(rotated.publicKeys())
        .extracting(key -> key.get("kid"))
        .containsExactly("new", "old");
    assertThat(rotated.publicKeys()).noneMatch(key -> key.containsKey("d"));
    assertThat(token.verify(new RSASSAVerifier(JWK.parse(rotated.publicKeys().get(1)).toRSAKey())))
        .isTrue();
  }

  @Test
  void aKeyIsTheSameInEveryFormOfPem() {
    byte[] pkcs8 = Pem.privateKey(pem).getEncoded();
    assertThat(
            Stream.of(
                    pem("RSA PRIVATE KEY", Arrays.copyOfRange(pkcs8, 26, pkcs8.length)),
                    Secret.of(pem.reveal().replace("\n", "\\n")),
                    Secret.of(pem.reveal().replace("\n", " ")))
                .map(Pem::publicKey))
        .containsOnly(Pem.publicKey(pem));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RsaSigner.of("id", pem("PRIVATE KEY", new byte[9])))
        .withMessageContaining("generate-key");
  }
}
