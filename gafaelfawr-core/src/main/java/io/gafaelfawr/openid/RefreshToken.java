package io.gafaelfawr.openid;

import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.TokenKey;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A refresh token, {@code gr-<key>.<family>.<secret>}. The key is public, so it takes the family's
 * secret to show that a wrong token is a used one, and not a stranger's guess.
 */
record RefreshToken(TokenKey key, Secret family, Secret secret) {
  private static final Pattern FORM =
      Pattern.compile("gr-([\\w-]{22})\\.([\\w-]{22})\\.([\\w-]{22})");

  static RefreshToken first(TokenKey key, Ambient ambient) {
    return new RefreshToken(key, ambient.newSecret(), ambient.newSecret());
  }

  static Optional<RefreshToken> tryParse(String text) {
    Matcher parts = FORM.matcher(text);
    return parts.matches()
        ? Optional.of(
            new RefreshToken(
                TokenKey.of(parts.group(1)), Secret.of(parts.group(2)), Secret.of(parts.group(3))))
        : Optional.empty();
  }

  RefreshToken next(Ambient ambient) {
    return new RefreshToken(key, family, ambient.newSecret());
  }

  Secret familyDigest() {
    return Secret.of(family.digest());
  }

  Secret digest() {
    return Secret.of(secret.digest());
  }

  Secret whole() {
    return Secret.of("gr-" + key + "." + family.reveal() + "." + secret.reveal());
  }
}
