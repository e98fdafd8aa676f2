package io.gafaelfawr.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.Consumer;

/**
 * One passkey with its browser, which answers challenges as {@code PublicKeyCredential.toJSON}
 * does. Challenges, IDs and user handles are in unpadded URL-safe base64.
 */
public final class SoftwarePasskey {
  /** The flag that says that someone touched the authenticator. */
  public static final int PRESENT = 0x01;

  /** The flag that says that the authenticator checked a PIN or a fingerprint. */
  public static final int VERIFIED = 0x04;

  private static final int HAS_CREDENTIAL = 0x40;

  /** A kind of key. */
  public enum Algorithm {
    ES256("EC", 256, "SHA256withECDSA"),
    ES384("EC", 384, "SHA384withECDSA"),
    RS256("RSA", 2048, "SHA256withRSA"),
    EDDSA("Ed25519", 255, "Ed25519");

    private final String family;
    private final int bits;
    private final String signature;

    Algorithm(String family, int bits, String signature) {
      this.family = family;
      this.bits = bits;
      this.signature = signature;
    }
  }

  private final Algorithm algorithm;
  private final KeyPair keys;
  private final String origin;
  private String host;
  private int flags = PRESENT | VERIFIED;
  private int counter;
  private Consumer<ObjectNode> clientChange = client -> {};

  /** Makes an ES256 passkey for a site such as {@code https://example.org}. */
  public SoftwarePasskey(String origin) {
    this(origin, Algorithm.ES256);
  }

  /** Makes a passkey of the given kind. */
  public SoftwarePasskey(String origin, Algorithm algorithm) {
    this.origin = origin;
    this.host = URI.create(origin).getHost();
    this.algorithm = algorithm;
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm.family);
      generator.initialize(algorithm.bits);
      keys = generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the credential ID. */
  public String id() {
    return encode(rawId());
  }

  /** Sets the flags of later responses. */
  public SoftwarePasskey flags(int flags) {
    this.flags = flags;
    return this;
  }

  /** Sets the count of signatures that later responses state. */
  public SoftwarePasskey counter(int counter) {
    this.counter = counter;
    return this;
  }

  /** Sets the relying party ID of later responses. */
  public SoftwarePasskey host(String host) {
    this.host = host;
    return this;
  }

  /** Changes what the browser says in later responses, such as its {@code origin}. */
  public SoftwarePasskey client(Consumer<ObjectNode> change) {
    clientChange = change;
    return this;
  }

  /** Returns the response to a registration. */
  public String register(String challenge) {
    byte[] id = rawId();
    byte[] length = {0, (byte) id.length};
    byte[] data = join(authenticatorData(HAS_CREDENTIAL), new byte[16], length, id, coseKey());
    byte[] attestation =
        join(head(5, 3), cbor("fmt", "none", "attStmt"), head(5, 0), cbor("authData", data));
    ObjectNode response = response(clientData("webauthn.create", challenge));
    response.withObjectProperty("response").put("attestationObject", encode(attestation));
    return response.toString();
  }

  /** Returns the response to a sign-in. */
  public String sign(String challenge, String userHandle) {
    byte[] client = clientData("webauthn.get", challenge);
    byte[] data = authenticatorData(0);
    ObjectNode response = response(client);
    try {
      Signature signature = Signature.getInstance(algorithm.signature);
      signature.initSign(keys.getPrivate());
      signature.update(join(data, sha256(client)));
      response
          .withObjectProperty("response")
          .put("authenticatorData", encode(data))
          .put("signature", encode(signature.sign()))
          .put("userHandle", userHandle);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
    return response.toString();
  }

  private ObjectNode response(byte[] client) {
    ObjectNode response = JsonNodeFactory.instance.objectNode();
    response.put("id", id()).put("rawId", id()).put("type", "public-key");
    response.putObject("clientExtensionResults");
    response.putObject("response").put("clientDataJSON", encode(client));
    return response;
  }

  private byte[] clientData(String type, String challenge) {
    ObjectNode client = JsonNodeFactory.instance.objectNode();
    client.put("type", type).put("challenge", challenge).put("origin", origin);
    clientChange.accept(client.put("crossOrigin", false));
    return client.toString().getBytes(UTF_8);
  }

  private byte[] authenticatorData(int moreFlags) {
    return ByteBuffer.allocate(37)
        .put(sha256(host.getBytes(UTF_8)))
        .put((byte) (flags | moreFlags))
        .putInt(counter)
        .array();
  }

  private byte[] rawId() {
    return sha256(keys.getPublic().getEncoded());
  }

  /** The labels and values are those of RFC 9053 and RFC 8230. */
  private byte[] coseKey() {
    if (keys.getPublic() instanceof ECPublicKey key) {
      boolean small = algorithm == Algorithm.ES256;
      byte[] x = unsigned(key.getW().getAffineX(), algorithm.bits / 8);
      byte[] y = unsigned(key.getW().getAffineY(), algorithm.bits / 8);
      return join(head(5, 5), cbor(1, 2, 3, small ? -7 : -35, -1, small ? 1 : 2, -2, x, -3, y));
    }
    if (keys.getPublic() instanceof RSAPublicKey key) {
      byte[] modulus = unsigned(key.getModulus(), algorithm.bits / 8);
      byte[] exponent = key.getPublicExponent().toByteArray();
      return join(head(5, 4), cbor(1, 3, 3, -257, -1, modulus, -2, exponent));
    }
    return join(head(5, 4), cbor(1, 1, 3, -8, -1, 6, -2, last(keys.getPublic().getEncoded(), 32)));
  }

  /** Writes integers, strings and bytes in CBOR, one after another. */
  private static byte[] cbor(Object... items) {
    var out = new ByteArrayOutputStream();
    for (Object item : items) {
      if (item instanceof Integer number) {
        out.writeBytes(number < 0 ? head(1, -1 - number) : head(0, number));
      } else if (item instanceof byte[] bytes) {
        out.writeBytes(join(head(2, bytes.length), bytes));
      } else {
        byte[] text = item.toString().getBytes(UTF_8);
        out.writeBytes(join(head(3, text.length), text));
      }
    }
    return out.toByteArray();
  }

  private static byte[] head(int majorType, int value) {
    int type = majorType << 5;
    if (value < 24) {
      return new byte[] {(byte) (type | value)};
    }
    return value < 256
        ? new byte[] {(byte) (type | 24), (byte) value}
        : new byte[] {(byte) (type | 25), (byte) (value >> 8), (byte) value};
  }

  private static byte[] unsigned(BigInteger number, int length) {
    return last(join(new byte[length], number.toByteArray()), length);
  }

  private static byte[] last(byte[] bytes, int length) {
    return Arrays.copyOfRange(bytes, bytes.length - length, bytes.length);
  }

  private static byte[] join(byte[]... parts) {
    var out = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  private static byte[] sha256(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
