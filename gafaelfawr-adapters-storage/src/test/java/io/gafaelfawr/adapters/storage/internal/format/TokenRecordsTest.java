package io.gafaelfawr.adapters.storage.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TokenRecordsTest {
  @Test
  void theCacheGrowsWithTheHeapUpToABound() {
    assertThat(TokenRecords.capacity(120L << 20)).isEqualTo(10L << 20);
    assertThat(TokenRecords.capacity(1200L << 20)).isEqualTo(100L << 20);
    assertThat(TokenRecords.capacity(Long.MAX_VALUE)).isEqualTo(128L << 20);
  }
}
