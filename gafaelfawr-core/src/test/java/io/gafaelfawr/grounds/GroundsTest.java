package io.gafaelfawr.grounds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/**
 * No right outlives its grounds: after each random step, every credential does what the model says.
 */
class GroundsTest {
  private static final int PLAYS = Integer.getInteger("grounds.plays", 60);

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
            "renaming refused");
  }

  @Test
  void withLinks() {
    assertThat(play(true))
        .contains("link", "link refused", "code", "code refused", "impersonation");
  }

  /**
   * Returns the kinds of outcome that came up, so that a play in which nothing works cannot pass.
   */
  private static Set<String> play(boolean links) {
    var outcomes = new TreeSet<String>();
    for (int seed = 0; seed < PLAYS; seed++) {
      try (var play = new Play(seed, links)) {
        try {
          for (int step = 0; step < 150; step++) {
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
