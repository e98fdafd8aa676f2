package io.gafaelfawr.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Text that must not leak: compared in constant time, and shown only by {@link #reveal}. */
public final class Secret {
  private final byte[] bytes;

  private Secret(String text) {
    this.bytes = text.getBytes(UTF_8);
  }

  public static Secret of(String text) {
    return new Secret(text);
  }

  /** Returns 16 random bytes as 22 characters of URL-safe base64. */
  public static Secret random(RandomGenerator random) {
    byte[] raw = new byte[16];
    random.nextBytes(raw);
    return new Secret(encode(raw));
  }

  /** Returns the text itself. */
  public String reveal() {
    return new String(bytes, UTF_8);
  }

  /** Returns the SHA-256 of the text in unpadded URL-safe base64, which is safe to store. */
  public String digest() {
    return encode(Hashing.sha256().hashBytes(bytes).asBytes());
  }

  private static String encode(byte[] raw) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(raw);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Secret that && MessageDigest.isEqual(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return bytes.length;
  }

  @Override
  public String toString() {
    return "<secret>";
  }
}
