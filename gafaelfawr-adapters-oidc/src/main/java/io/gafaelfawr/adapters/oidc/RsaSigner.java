package io.gafaelfawr.adapters.oidc;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import io.gafaelfawr.openid.IdTokenSigner;
import io.gafaelfawr.secret.Secret;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.interfaces.RSAPublicKey;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Signs ID tokens with an RSA key, and publishes that key and earlier ones. */
public final class RsaSigner implements IdTokenSigner {
  private final String keyId;
  private final RSAPrivateCrtKey key;
  private final ImmutableMap<String, RSAPublicKey> published;

  private RsaSigner(
      String keyId, RSAPrivateCrtKey key, ImmutableMap<String, RSAPublicKey> published) {
    this.keyId = keyId;
    this.key = key;
    this.published = published;
  }

  /** Returns a signer for a private key in PEM (PKCS#1 or PKCS#8), or throws if it is not one. */
  public static RsaSigner of(String keyId, Secret pem) {
    return new RsaSigner(keyId, Pem.privateKey(pem), ImmutableMap.of(keyId, Pem.publicKey(pem)));
  }

  /** Returns a new private key in PEM. */
  public static Secret generateKey() {
    return Pem.generate();
  }

  /**
   * Returns this signer, also publishing an earlier key, which may be given as public or private.
   */
  public RsaSigner withPreviousKey(String previousId, Secret pem) {
    checkArgument(!published.containsKey(previousId), "two keys have the ID %s", previousId);
    return new RsaSigner(
        keyId,
        key,
        ImmutableMap.<String, RSAPublicKey>builder()
            .putAll(published)
            .put(previousId, Pem.publicKey(pem))
            .buildOrThrow());
  }

  @Override
  public String sign(Map<String, Object> claims) {
    return sign(claims, JOSEObjectType.JWT);
  }

  @Override
  public String signLogout(Map<String, Object> claims) {
    return sign(claims, new JOSEObjectType("logout+jwt"));
  }

  @Override
  public Optional<Map<String, Object>> verify(String jwt) {
    try {
      JWSObject token = JWSObject.parse(jwt);
      RSAPublicKey signer = published.get(token.getHeader().getKeyID());
      return signer != null && token.verify(new RSASSAVerifier(signer))
          ? Optional.ofNullable(token.getPayload().toJSONObject())
          : Optional.empty();
    } catch (ParseException | JOSEException | RuntimeException e) {
      // Nimbus throws unchecked exceptions too for some malformed headers.
      return Optional.empty();
    }
  }

  private String sign(Map<String, Object> claims, JOSEObjectType type) {
    var token =
        new JWSObject(
            new JWSHeader.Builder(JWSAlgorithm.RS256).type(type).keyID(keyId).build(),
            new Payload(claims));
    try {
      token.sign(new RSASSASigner(key));
    } catch (JOSEException e) {
      throw new IllegalStateException("Cannot sign an ID token", e);
    }
    return token.serialize();
  }

  @Override
  public List<Map<String, Object>> publicKeys() {
    return published.entrySet().stream()
        .map(
            each ->
                new RSAKey.Builder(each.getValue())
                    .keyID(each.getKey())
                    .keyUse(KeyUse.SIGNATURE)
                    .algorithm(JWSAlgorithm.RS256)
                    .build()
                    .toJSONObject())
        .toList();
  }
}
