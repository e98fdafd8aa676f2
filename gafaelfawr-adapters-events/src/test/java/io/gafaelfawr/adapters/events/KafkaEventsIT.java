package io.gafaelfawr.adapters.events;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.quota.RateLimit;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.KafkaBroker;
import io.gafaelfawr.testing.Stub;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.user.Username;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker and consumer. The schema registry is not on Maven Central, so it is a stand-in. */
class KafkaEventsIT {
  private static final String TOPIC = "lsst.square.metrics.events.gafaelfawr";
  private static final Username ADA = Username.of("ada");

  private final AtomicInteger ids = new AtomicInteger();

  @AutoClose
  private final Stub registry =
      new Stub(request -> Stub.Answer.ok(Map.of("id", ids.getAndIncrement())));

  private GenericRecord decode(byte[] message) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(message);
    assertThat(header.get()).isZero();
    Stub.Seen registration = registry.requests.get(header.getInt());
    Schema schema =
        new Schema.Parser().parse(JsonPoster.parse(registration.body()).get("schema").asText());
    assertThat(registration.uri())
        .hasPath("/subjects/" + TOPIC + "." + schema.getName() + "_dev/versions");
    assertThat(schema.getNamespace()).isEqualTo(TOPIC);
    return new GenericDatumReader<GenericRecord>(schema)
        .read(null, DecoderFactory.get().binaryDecoder(message, 5, message.length - 5, null));
  }

  @Test
  void aConsumerReadsEveryKindOfEventBack(@TempDir Path folder) throws IOException {
    try (Daemon broker = KafkaBroker.start(folder);
        var consumer =
            new KafkaConsumer<>(
                Map.<String, Object>of(
                    "bootstrap.servers",
                    "127.0.0.1:" + broker.port,
                    "auto.offset.reset",
                    "earliest"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
      await().atMost(Duration.ofMinutes(1)).until(() -> !consumer.partitionsFor(TOPIC).isEmpty());
      var limit = new RateLimit("tap", 5, 2, Instant.EPOCH);
      try (KafkaEvents events =
          KafkaEvents.builder("127.0.0.1:" + broker.port, WebUrl.parse(registry.url))
              .subjectSuffix("_dev")
              .build()) {
        events.allowed(ADA, Optional.of("tap"), Optional.of(limit));
        events.allowed(Username.of("bot-a"), Optional.empty(), Optional.empty());
        events.rateLimited(ADA, limit);
        events.loginAttempted();
        events.loginEnrollment();
        events.loginFailed();
        events.loginSucceeded(ADA, Optional.of(Duration.ofMillis(1500)));
        events.counted(new TokenCatalog.Census(3, 4));
        consumer.assign(List.of(new TopicPartition(TOPIC, 0)));
        var read = new ArrayList<String>();
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                () -> {
                  for (ConsumerRecord<byte[], byte[]> message :
                      consumer.poll(Duration.ofMillis(200))) {
                    GenericRecord event = decode(message.value());
                    assertThat(UUID.fromString(event.get("id").toString()).version()).isEqualTo(4);
                    assertThat((Long) event.get("timestamp_ns") / 1_000_000)
                        .isEqualTo(event.get("timestamp"));
                    read.add(
                        event.getSchema().getName()
                            + event.getSchema().getFields().stream()
                                .skip(4)
                                .map(field -> " " + field.name() + "=" + event.get(field.pos()))
                                .collect(joining()));
                  }
                  return read.size() >= 9;
                });
        assertThat(read)
            .containsExactly(
                "auth_user username=ada service=tap quota=5 quota_used=2",
                "auth_bot username=bot-a service=null quota=null quota_used=null",
                "rate_limit username=ada is_bot=false service=tap quota=5",
                "login_attempt",
                "login_enrollment",
                "login_failure",
                "login_success username=ada elapsed=1.5",
                "active_user_sessions count=3",
                "active_user_tokens count=4");
      }
    }
  }

  @Test
  void withADeadBrokerTheQueueStaysBounded() {
    try (KafkaEvents events =
        KafkaEvents.builder("127.0.0.1:" + Daemon.freePort(), WebUrl.parse(registry.url)).build()) {
      IntStream.range(0, 100_000).forEach(i -> events.loginAttempted());
      assertThat(events.dropped()).isGreaterThan(89_000);
    }
  }
}
