package io.gafaelfawr.adapters.events;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Iterables;
import com.google.common.net.UrlEscapers;
import io.gafaelfawr.access.WebUrl;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** Encodes events as Avro in the schema registry's wire format. For one thread only. */
final class EventSchemas {
  private static final long RETRY_NANOS = Duration.ofSeconds(5).toNanos();

  private record Registered(int id, Schema schema, GenericDatumWriter<GenericRecord> writer) {}

  private final String topic;
  private final String application;
  private final WebUrl registry;
  private final String suffix;
  private final JsonPoster http = new JsonPoster();
  private final Map<String, Registered> registered = new HashMap<>();
  private long retryAt = System.nanoTime();

  EventSchemas(String topic, String application, WebUrl registry, String suffix) {
    this.topic = topic;
    this.application = application;
    this.registry = registry;
    this.suffix = suffix;
  }

  /** Returns a zero byte, the schema's ID, and a record with these values in its own fields. */
  byte[] encode(String event, Instant time, List<? extends @Nullable Object> values) {
    Registered type = registered.computeIfAbsent(event, this::register);
    var record = new GenericData.Record(type.schema);
    var random = ThreadLocalRandom.current();
    var id =
        new UUID(
            (random.nextLong() & ~0xf000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE);
    int field = 0;
    for (Object value :
        Iterables.concat(
            List.of(
                id.toString(),
                application,
                time.toEpochMilli(),
                time.getEpochSecond() * 1_000_000_000 + time.getNano()),
            values)) {
      record.put(field++, value);
    }
    var out = new ByteArrayOutputStream(160);
    out.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(type.id).array());
    try {
      type.writer.write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** A registry that is down is not asked again for every event. */
  private Registered register(String event) {
    checkState(System.nanoTime() - retryAt >= 0, "the schema registry failed a moment ago");
    Schema schema = schema(event);
    try {
      String reply =
          http.post(
              URI.create(
                  registry
                      .resolve(
                          "/subjects/"
                              + UrlEscapers.urlPathSegmentEscaper()
                                  .escape(topic + "." + event + suffix)
                              + "/versions")
                      .toString()),
              "application/vnd.schemaregistry.v1+json",
              Map.of("schema", schema.toString()));
      return new Registered(
          JsonPoster.parse(reply).required("id").asInt(), schema, new GenericDatumWriter<>(schema));
    } catch (RuntimeException e) {
      retryAt = System.nanoTime() + RETRY_NANOS;
      throw e;
    }
  }

  private Schema schema(String event) {
    SchemaBuilder.FieldAssembler<Schema> fields =
        SchemaBuilder.record(event)
            .namespace(topic)
            .fields()
            .name("id")
            .type(LogicalTypes.uuid().addToSchema(Schema.create(Schema.Type.STRING)))
            .noDefault()
            .requiredString("application")
            .name("timestamp")
            .type(LogicalTypes.timestampMillis().addToSchema(Schema.create(Schema.Type.LONG)))
            .noDefault()
            .requiredLong("timestamp_ns");
    return (switch (event) {
          case "auth_user", "auth_bot" ->
              fields
                  .requiredString("username")
                  .optionalString("service")
                  .optionalLong("quota")
                  .optionalLong("quota_used");
          case "rate_limit" ->
              fields
                  .requiredString("username")
                  .requiredBoolean("is_bot")
                  .requiredString("service")
                  .requiredLong("quota");
          case "login_success" -> fields.requiredString("username").optionalDouble("elapsed");
          case "active_user_sessions", "active_user_tokens" -> fields.requiredLong("count");
          default -> fields;
        })
        .endRecord();
  }
}
