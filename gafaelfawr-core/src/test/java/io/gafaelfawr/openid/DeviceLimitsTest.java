package io.gafaelfawr.openid;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import io.gafaelfawr.TestClock;
import io.gafaelfawr.internal.Ambient;
import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeviceLimitsTest {
  private final TestClock clock = new TestClock();
  private final DeviceLimits limits =
      new DeviceLimits(new Ambient(clock, new Random(1), Runnable::run, Runnable::run));

  private long admitted(int requests, IntFunction<String> address) {
    return IntStream.range(0, requests)
        .filter(i -> limits.admit(Optional.of(InetAddresses.forString(address.apply(i)))))
        .count();
  }

  @Test
  void aFloodLeavesRoomForItsNeighboursAndForTheNextMinute() {
    assertThat(admitted(5000, i -> "192.0.2.1")).isEqualTo(30);
    assertThat(admitted(1, i -> "192.0.2.2")).isOne();
    assertThat(admitted(5000, i -> "2001:db8::" + i)).isEqualTo(30);
    clock.advance(Duration.ofMinutes(1));
    assertThat(admitted(1, i -> "192.0.2.1")).isOne();
  }

  @Test
  void aFloodFromManyNetworksIsBoundedAndLeavesRoomForAnother() {
    assertThat(admitted(50_000, i -> "10.%d.%d.1".formatted(i % 200, i / 200))).isEqualTo(600);
    assertThat(admitted(1, i -> "192.0.2.1")).isOne();
  }
}
