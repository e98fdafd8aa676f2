package io.gafaelfawr.adapters.passkeys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.PasskeyVerifier.Credential;
import io.gafaelfawr.login.PasskeyVerifier.Expected;
import io.gafaelfawr.testing.SoftwarePasskey;
import io.gafaelfawr.testing.SoftwarePasskey.Algorithm;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebAuthnVerifierTest {
  private static final String ORIGIN = "https://example.org";
  private static final String CHALLENGE = "Y2hhbGxlbmdlLW9mLXRoaXMtdGVzdA";
  private static final String USER = "YWxpY2U";
  private static final Expected EXPECTED = new Expected(ORIGIN, "example.org", CHALLENGE);

  private final WebAuthnVerifier verifier = WebAuthnVerifier.create();
  private final SoftwarePasskey passkey = new SoftwarePasskey(ORIGIN);
  private final Credential credential = register(passkey);

  @ParameterizedTest
  @EnumSource(names = {"ES256", "RS256", "EDDSA"})
  void aPasskeyRegistersAndSignsIn(Algorithm algorithm) {
    var key = new SoftwarePasskey(ORIGIN, algorithm);
    Credential made = register(key);
    String response = key.counter(7).sign(CHALLENGE, USER);

    assertThat(verifier.credentialId(response)).isEqualTo(made.id()).isEqualTo(key.id());
    assertThat(verifier.verify(response, EXPECTED, made, USER))
        .isEqualTo(new Credential(key.id(), made.publicKey(), 7));
  }

  @Test
  void aSyncedPasskeyOnLocalhostSignsIn() {
    var expected = new Expected("http://localhost:8080", "localhost", CHALLENGE);
    int backedUp = 0x18;
    var key =
        new SoftwarePasskey(expected.origin())
            .flags(SoftwarePasskey.PRESENT | SoftwarePasskey.VERIFIED | backedUp)
            .client(client -> client.put("a_future_field", "x").remove("crossOrigin"));
    Credential made = verifier.register(key.register(CHALLENGE), expected);

    assertThat(verifier.verify(key.sign(CHALLENGE, USER), expected, made, USER)).isEqualTo(made);
  }

  @Test
  void anotherAlgorithmIsRefused() {
    refused(() -> register(new SoftwarePasskey(ORIGIN, Algorithm.ES384)), "algorithm");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://app.example.org",
        "http://example.org",
        "https://example.org:8443",
        "https://example.org.example.com"
      })
  void anotherOriginIsRefused(String origin) {
    passkey.client(client -> client.put("origin", origin));
    bothRefused("used on another site");
  }

  @Test
  void aFrameIsRefused() {
    passkey.client(client -> client.put("crossOrigin", true));
    bothRefused("frame");
    passkey.client(client -> client.put("topOrigin", "https://example.com"));
    bothRefused("frame");
  }

  @Test
  void anotherRelyingPartyIsRefused() {
    passkey.host("example.com");
    bothRefused("belongs to another site");
  }

  @Test
  void anotherChallengeIsRefused() {
    passkey.client(client -> client.put("challenge", "b3RoZXI"));
    bothRefused("another challenge");
  }

  @Test
  void theUserMustBePresentAndVerified() {
    passkey.flags(SoftwarePasskey.PRESENT);
    bothRefused("did not verify");
    passkey.flags(SoftwarePasskey.VERIFIED);
    bothRefused("nobody present");
  }

  @Test
  void oneCeremonyDoesNotServeForTheOther() {
    passkey.client(client -> client.put("type", "webauthn.create"));
    refused(() -> verify(passkey.sign(CHALLENGE, USER)), "malformed");
    passkey.client(client -> client.put("type", "webauthn.get"));
    refused(() -> register(passkey), "malformed");
  }

  @Test
  void theUserTheIdAndTheKeyMustMatch() {
    var other = new SoftwarePasskey(ORIGIN);
    String foreign = other.sign(CHALLENGE, USER);
    String renamed = other.register(CHALLENGE).replace(other.id(), passkey.id());

    refused(() -> verify(passkey.sign(CHALLENGE, "Ym9i")), "another person");
    refused(() -> verify(passkey.sign(CHALLENGE, "")), "no userHandle");
    refused(() -> verify(foreign), "another passkey");
    refused(() -> verify(foreign.replace(other.id(), passkey.id())), "signature");
    refused(() -> verifier.register(renamed, EXPECTED), "another passkey");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4, 5})
  void aCountInUseMustRise(int count) {
    Credential used = verify(passkey.counter(5).sign(CHALLENGE, USER));
    String response = passkey.counter(count).sign(CHALLENGE, USER);

    refused(() -> verifier.verify(response, EXPECTED, used, USER), "copied");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "null", "[]", "{}", "hunter2", "{\"id\":1}", "{\"id\":\"hunter2!\"}"})
  void malformedInputIsRefusedAndNotQuoted(String response) {
    refused(() -> verifier.credentialId(response), "The passkey's response");
    refused(() -> verifier.register(response, EXPECTED), "The passkey's response");
    refused(() -> verify(response), "The passkey's response");
  }

  @Test
  void aResponseMayHaveSixteenKilobytes() {
    String response = passkey.sign(CHALLENGE, USER);
    String full = response + " ".repeat(16 * 1024 - response.length());

    assertThat(verify(full)).isEqualTo(credential);
    refused(() -> verify(full + " "), "16 kB");
    refused(() -> verifier.credentialId("[".repeat(16 * 1024)), "malformed");
  }

  @Test
  void noChangedAssertionPasses() {
    var random = new Random(1);
    String response = passkey.sign(CHALLENGE, USER);
    for (String field :
        List.of("id", "userHandle", "clientDataJSON", "authenticatorData", "signature")) {
      for (int i = 0; i < 100; i++) {
        String changed = mutate(response, field, random);
        refused(() -> verify(changed), "passkey");
      }
    }
  }

  /** Nothing signs a registration, so some changes are harmless, such as that of its count. */
  @Test
  void aChangedRegistrationIsRefusedOrKeepsItsId() {
    var random = new Random(2);
    String response = passkey.register(CHALLENGE);
    for (int i = 0; i < 2000; i++) {
      String changed =
          mutate(response, i % 4 == 0 ? "clientDataJSON" : "attestationObject", random);
      try {
        assertThat(verifier.register(changed, EXPECTED).id()).isEqualTo(passkey.id());
      } catch (RefusedException e) {
        assertThat(e).hasNoCause().hasMessageMatching("The [A-Za-z' ]+");
      }
    }
  }

  /** Cuts a field's bytes short, or changes one of them. */
  private static String mutate(String response, String field, Random random) {
    Matcher value = Pattern.compile("\"" + field + "\":\"([^\"]+)").matcher(response);
    assertThat(value.find()).isTrue();
    byte[] bytes = Base64.getUrlDecoder().decode(value.group(1));
    int at = random.nextInt(bytes.length);
    if (random.nextInt(4) == 0) {
      bytes = Arrays.copyOf(bytes, at);
    } else {
      bytes[at] = (byte) (bytes[at] ^ (1 + random.nextInt(255)));
    }
    return response.substring(0, value.start(1))
        + Base64.getUrlEncoder().withoutPadding().encodeToString(bytes)
        + response.substring(value.end(1));
  }

  private Credential register(SoftwarePasskey key) {
    return verifier.register(key.register(CHALLENGE), EXPECTED);
  }

  private Credential verify(String response) {
    return verifier.verify(response, EXPECTED, credential, USER);
  }

  private void bothRefused(String reason) {
    refused(() -> register(passkey), reason);
    refused(() -> verify(passkey.sign(CHALLENGE, USER)), reason);
  }

  private static void refused(ThrowingCallable call, String reason) {
    assertThatThrownBy(call)
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }
}
