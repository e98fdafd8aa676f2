package io.gafaelfawr.adapters.passkeys;

import com.webauthn4j.WebAuthnManager;
import com.webauthn4j.converter.util.ObjectConverter;
import com.webauthn4j.credential.CredentialRecordImpl;
import com.webauthn4j.data.AuthenticationData;
import com.webauthn4j.data.AuthenticationParameters;
import com.webauthn4j.data.AuthenticationRequest;
import com.webauthn4j.data.PublicKeyCredentialParameters;
import com.webauthn4j.data.PublicKeyCredentialType;
import com.webauthn4j.data.RegistrationData;
import com.webauthn4j.data.RegistrationParameters;
import com.webauthn4j.data.RegistrationRequest;
import com.webauthn4j.data.attestation.authenticator.AAGUID;
import com.webauthn4j.data.attestation.authenticator.AttestedCredentialData;
import com.webauthn4j.data.attestation.authenticator.COSEKey;
import com.webauthn4j.data.attestation.statement.COSEAlgorithmIdentifier;
import com.webauthn4j.data.attestation.statement.NoneAttestationStatement;
import com.webauthn4j.data.client.CollectedClientData;
import com.webauthn4j.data.client.Origin;
import com.webauthn4j.data.client.challenge.DefaultChallenge;
import com.webauthn4j.server.ServerProperty;
import com.webauthn4j.verifier.exception.BadChallengeException;
import com.webauthn4j.verifier.exception.BadOriginException;
import com.webauthn4j.verifier.exception.BadRpIdException;
import com.webauthn4j.verifier.exception.BadSignatureException;
import com.webauthn4j.verifier.exception.MaliciousCounterValueException;
import com.webauthn4j.verifier.exception.NotAllowedAlgorithmException;
import com.webauthn4j.verifier.exception.UserNotPresentException;
import com.webauthn4j.verifier.exception.UserNotVerifiedException;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.PasskeyVerifier.Credential;
import io.gafaelfawr.login.PasskeyVerifier.Expected;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Everything that touches webauthn4j, in a class of its own so that it loads at first use. */
final class Ceremonies {
  private static final ObjectConverter CONVERTER = new ObjectConverter();

  // "Non-strict" concerns attestation alone: who made the authenticator is not checked.
  private static final WebAuthnManager MANAGER =
      WebAuthnManager.createNonStrictWebAuthnManager(CONVERTER);

  private static final List<PublicKeyCredentialParameters> ALGORITHMS =
      Stream.of(
              COSEAlgorithmIdentifier.ES256,
              COSEAlgorithmIdentifier.RS256,
              COSEAlgorithmIdentifier.EdDSA)
          .map(each -> new PublicKeyCredentialParameters(PublicKeyCredentialType.PUBLIC_KEY, each))
          .toList();

  private static final Map<Class<?>, String> REASONS =
      Map.of(
          BadChallengeException.class, "The passkey answered another challenge",
          BadOriginException.class, "The passkey was used on another site",
          BadRpIdException.class, "The passkey belongs to another site",
          BadSignatureException.class, "The passkey's signature is wrong",
          MaliciousCounterValueException.class, "The passkey may have been copied",
          NotAllowedAlgorithmException.class, "The passkey's algorithm is not supported",
          UserNotPresentException.class, "The passkey was used with nobody present",
          UserNotVerifiedException.class, "The passkey did not verify its user");

  private Ceremonies() {}

  static Credential register(String response, Expected expected) {
    JsonNode json = CONVERTER.getJsonMapper().readTree(response);
    JsonNode parts = json.path("response");
    RegistrationData data =
        MANAGER.parse(
            new RegistrationRequest(
                bytes(parts, "attestationObject"), bytes(parts, "clientDataJSON")));
    refuseFrames(data.getCollectedClientData());
    MANAGER.verify(data, new RegistrationParameters(site(expected), ALGORITHMS, true, true));

    var signed = Objects.requireNonNull(data.getAttestationObject()).getAuthenticatorData();
    AttestedCredentialData made = Objects.requireNonNull(signed.getAttestedCredentialData());
    require(
        Arrays.equals(made.getCredentialId(), bytes(json, "id")),
        "The response names another passkey");
    // A key that cannot be read back would be listed, and never sign anyone in.
    String key = encode(CONVERTER.getCborMapper().writeValueAsBytes(made.getCOSEKey()));
    Objects.requireNonNull(key(key).getPublicKey());
    return new Credential(encode(made.getCredentialId()), key, signed.getSignCount());
  }

  static String credentialId(String response) {
    return encode(bytes(CONVERTER.getJsonMapper().readTree(response), "id"));
  }

  static Credential verify(
      String response, Expected expected, Credential credential, String userHandle) {
    JsonNode json = CONVERTER.getJsonMapper().readTree(response);
    JsonNode parts = json.path("response");
    byte[] id = bytes(json, "id");
    byte[] user = bytes(parts, "userHandle");
    require(encode(id).equals(credential.id()), "The response names another passkey");
    require(encode(user).equals(userHandle), "The passkey belongs to another person");
    AuthenticationData data =
        MANAGER.parse(
            new AuthenticationRequest(
                id,
                user,
                bytes(parts, "authenticatorData"),
                bytes(parts, "clientDataJSON"),
                null,
                bytes(parts, "signature")));
    refuseFrames(data.getCollectedClientData());
    var stored =
        new CredentialRecordImpl(
            new NoneAttestationStatement(),
            null,
            null,
            null,
            credential.counter(),
            new AttestedCredentialData(AAGUID.ZERO, id, key(credential.publicKey())),
            null,
            null,
            null,
            null);
    MANAGER.verify(
        data, new AuthenticationParameters(site(expected), stored, List.of(id), true, true));
    long counter = Objects.requireNonNull(data.getAuthenticatorData()).getSignCount();
    return new Credential(credential.id(), credential.publicKey(), counter);
  }

  /** Says in our own words why the library refused. */
  static String reason(RuntimeException refusal) {
    return REASONS.getOrDefault(refusal.getClass(), "The passkey's response is malformed");
  }

  private static ServerProperty site(Expected expected) {
    return ServerProperty.builder()
        .origin(new Origin(expected.origin()))
        .rpId(expected.host())
        .challenge(new DefaultChallenge(Base64.getUrlDecoder().decode(expected.challenge())))
        .build();
  }

  private static void refuseFrames(@Nullable CollectedClientData client) {
    Objects.requireNonNull(client);
    require(
        !Boolean.TRUE.equals(client.getCrossOrigin()) && client.getTopOrigin() == null,
        "The passkey was used in another site's frame");
  }

  private static COSEKey key(String encoded) {
    return CONVERTER
        .getCborMapper()
        .readValue(Base64.getUrlDecoder().decode(encoded), COSEKey.class);
  }

  private static byte[] bytes(JsonNode object, String field) {
    JsonNode value = object.path(field);
    require(
        value.isString() && !value.stringValue().isEmpty(),
        "The passkey's response has no " + field);
    return Base64.getUrlDecoder().decode(value.stringValue());
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw RefusedException.denied(otherwise);
    }
  }
}
