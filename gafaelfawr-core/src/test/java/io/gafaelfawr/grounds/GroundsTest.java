package io.gafaelfawr.grounds;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableSet;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/**
 * No right outlives its grounds: after each random step, every credential does what the model says.
 */
class GroundsTest {
  private static final int PLAYS = Integer.getInteger("grounds.plays", 40);
  private static final ImmutableSet<String> OF_APPLICATIONS =
      ImmutableSet.of(
          "consent",
          "consent refused",
          "earlier consent",
          "grant",
          "grant refused",
          "device",
          "device refused",
          "refresh",
          "refresh refused",
          "replay refused",
          "hint",
          "hint refused",
          "notice");
  private static final ImmutableSet<String> OF_PASSKEYS =
      ImmutableSet.of(
          "addition",
          "offer refused",
          "impersonated offer refused",
          "token's offer refused",
          "borrowed offer refused",
          "second addition refused",
          "passkey",
          "passkey replay refused",
          "other browser refused",
          "removed passkey refused",
          "deleted passkey refused",
          "frozen passkey refused",
          "removal",
          "removal refused",
          "renaming");

  @Test
  void withAProvider() {
    assertThat(play(false))
        .contains(
            "login",
            "login refused",
            "code",
            "code refused",
            "authorization refused",
            "impersonation",
            "renaming",
            "renaming refused")
        .containsAll(OF_APPLICATIONS);
  }

  @Test
  void withLinks() {
    assertThat(play(true))
        .contains("link", "link refused", "code", "code refused", "impersonation")
        .containsAll(OF_APPLICATIONS)
        .containsAll(OF_PASSKEYS);
  }

  /**
   * Returns the kinds of outcome that came up, so that a play in which nothing works cannot pass.
   */
  private static Set<String> play(boolean links) {
    var outcomes = new TreeSet<String>();
    for (int seed = 0; seed < PLAYS; seed++) {
      try (var play = new Play(seed, links)) {
        try {
          for (int step = 0; step < 220; step++) {
            play.step();
          }
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(
              "With seed %s, after:\n%s\n%s".formatted(seed, String.join("\n", play.story), e), e);
        }
        outcomes.addAll(play.outcomes);
      }
    }
    return outcomes;
  }
}
