package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.adapters.events.KafkaEvents;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.KafkaBroker;
import io.gafaelfawr.testing.Stub;
import io.gafaelfawr.user.Username;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Kafka settings, from their variables to a real broker that demands TLS or SASL. */
class KafkaSecurityIT {
  private static final String TOPIC = "lsst.square.metrics.events.gafaelfawr";
  private static final String PASSWORD = "a \"quoted\" back\\slash; ok";
  @TempDir Path folder;
  @AutoClose private final Stub registry = new Stub(request -> Stub.Answer.ok(Map.of("id", 1)));
  private Certificates server;

  private Map<String, String> clientKey(String name, String... generate) {
    Path key = folder.resolve(name + ".key");
    Path certificate = folder.resolve(name + ".crt");
    Daemon.run(
        Stream.concat(Stream.of("sh", "-c", "openssl \"$@\" > \"$0\"", key), Stream.of(generate))
            .toArray());
    Daemon.run("openssl", "req", "-x509", "-subj", "/CN=" + name, "-key", key, "-out", certificate);
    return Map.of(
        "KAFKA_SECURITY_PROTOCOL",
        "SSL",
        "KAFKA_CLIENT_KEY_PATH",
        key.toString(),
        "KAFKA_CLIENT_CERT_PATH",
        certificate.toString());
  }

  private static Map<String, String> sasl(String mechanism, String password) {
    return Map.of(
        "KAFKA_SECURITY_PROTOCOL",
        "SASL_SSL",
        "KAFKA_SASL_MECHANISM",
        mechanism,
        "KAFKA_SASL_USERNAME",
        "gate",
        "KAFKA_SASL_PASSWORD",
        password);
  }

  /** Publishes one event that names a user, and returns how many were dropped. */
  private long publish(String user, int port, Map<String, String> security) throws IOException {
    var variables = new HashMap<>(security);
    variables.put("KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + port);
    variables.put("KAFKA_CLUSTER_CA_PATH", server.certificate().toString());
    Path file =
        Files.writeString(
            folder.resolve("site.yaml"),
            "metrics: {enabled: true, schemaManager: {registryUrl: '%s'}}".formatted(registry.url));
    KafkaEvents events =
        Settings.load(Optional.of(file), Optional.of(folder), variables)
            .reporting()
            .kafka()
            .orElseThrow()
            .get();
    try (events) {
      events.allowed(Username.of(user), Optional.empty(), Optional.empty());
    }
    return events.dropped();
  }

  @Test
  void everyFormOfKeyAndEveryMechanismGetsIn() throws Exception {
    server = Certificates.make(folder, "ip:127.0.0.1");
    Map<String, Map<String, String>> keys =
        Map.of(
            "pkcs1", clientKey("pkcs1", "genrsa", "-traditional", "2048"),
            "pkcs8", clientKey("pkcs8", "genpkey", "-algorithm", "RSA"),
            "sec1-256", clientKey("sec1-256", "ecparam", "-genkey", "-name", "prime256v1"),
            "sec1-521", clientKey("sec1-521", "ecparam", "-genkey", "-name", "secp521r1"));
    var trusted = new StringBuilder();
    for (String name : keys.keySet()) {
      trusted.append(Files.readString(folder.resolve(name + ".crt")));
    }
    int tls = Daemon.freePort();
    int sasl = Daemon.freePort();
    String properties =
        """
   ssl.keystore.location=%s
   ssl.keystore.password=%s
   ssl.truststore.type=PEM
   ssl.truststore.location=%s
   ssl.client.auth=required
   listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SSL:SSL,SASL_SSL:SASL_SSL
   sasl.enabled.mechanisms=PLAIN,SCRAM-SHA-256,SCRAM-SHA-512
   listener.name.sasl_ssl.plain.sasl.jaas.config=%4$s.plain.PlainLoginModule required user_gate="%5$s";
   listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config=%4$s.scram.ScramLoginModule required;
   listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config=%4$s.scram.ScramLoginModule required;
   """
            .formatted(
                server.store(),
                Certificates.PASSWORD,
                Files.writeString(folder.resolve("clients.pem"), trusted),
                "org.apache.kafka.common.security",
                PASSWORD.replace("\\", "\\\\\\\\").replace("\"", "\\\\\""));
    try (Daemon broker =
            KafkaBroker.start(
                folder,
                ",SSL://127.0.0.1:%s,SASL_SSL://127.0.0.1:%s".formatted(tls, sasl),
                properties,
                "--add-scram=SCRAM-SHA-256=[name=gate,password=short]",
                "--add-scram=SCRAM-SHA-512=[name=gate,password=long]");
        var consumer =
            new KafkaConsumer<>(
                Map.<String, Object>of(
                    "bootstrap.servers",
                    "127.0.0.1:" + broker.port,
                    "auto.offset.reset",
                    "earliest"),
                new StringDeserializer(),
                new StringDeserializer())) {
      await().atMost(Duration.ofMinutes(1)).until(() -> !consumer.partitionsFor(TOPIC).isEmpty());
      for (var key : keys.entrySet()) {
        assertThat(publish(key.getKey(), tls, key.getValue())).as(key.getKey()).isZero();
      }
      assertThat(publish("plain", sasl, sasl("PLAIN", PASSWORD))).isZero();
      assertThat(publish("scram-256", sasl, sasl("SCRAM-SHA-256", "short"))).isZero();
      assertThat(publish("scram-512", sasl, sasl("SCRAM-SHA-512", "long"))).isZero();
      assertThat(publish("stranger", sasl, sasl("SCRAM-SHA-512", "wrong"))).isOne();
      consumer.assign(List.of(new TopicPartition(TOPIC, 0)));
      var read = new ArrayList<String>();
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(200)).forEach(message -> read.add(message.value()));
                return read.size() >= 7;
              });
      assertThat(String.join("", read))
          .contains(keys.keySet())
          .contains("plain", "scram-256", "scram-512")
          .doesNotContain("stranger");
    }
  }
}
