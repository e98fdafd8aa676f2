package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.events.Alerts;
import io.gafaelfawr.adapters.events.KafkaEvents;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.secret.Secret;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where alerts and metrics events go. */
public record ReportingSettings(
    Optional<Alerts.Builder> alerts, Optional<Supplier<KafkaEvents>> kafka) {
  static ReportingSettings read(Input root, Environment env) {
    // The adapter may be missing, so none of it is touched until a setting asks for it.
    Optional<Alerts.Builder> alerts =
        Artifact.EVENTS.isPresent() ? Optional.of(Alerts.builder()) : Optional.empty();
    Input webhook = root.at("slackWebhook");
    Input slackAlerts = root.at("slackAlerts");
    boolean slack =
        slackAlerts.flag(false)
            && Artifact.EVENTS.serves(slackAlerts)
            && env.required(webhook, "SLACK_WEBHOOK")
                .hidden(alerts.orElseThrow()::slack)
                .isPresent();
    boolean sentry =
        Blocks.ifEnabled(
                root.at("sentry"),
                block -> {
                  // Accepted for the reference's files. No traces are sent.
                  block.at("tracesSampleRate").scalar(Scalars::amount);
                  Optional<String> environment =
                      env.overPlain(block.at("environment"), "SENTRY_ENVIRONMENT").text();
                  Input dsn = env.overPlain(block.at("dsn"), "SENTRY_DSN");
                  return dsn.isSet()
                          && Artifact.EVENTS.serves(block)
                          && Artifact.SENTRY.serves(block)
                      ? dsn.hidden(value -> alerts.orElseThrow().sentry(value, environment))
                      : Optional.empty();
                })
            .isPresent();
    return new ReportingSettings(
        slack || sentry ? alerts : Optional.empty(),
        Blocks.ifEnabled(root.at("metrics"), block -> kafka(block, env)));
  }

  private static Optional<Supplier<KafkaEvents>> kafka(Input block, Environment env) {
    String application = block.at("application").as(ReportingSettings::avroName, "gafaelfawr");
    String prefix =
        block
            .at("events")
            .at("topicPrefix")
            .as(ReportingSettings::avroName, "lsst.square.metrics.events");
    Optional<WebUrl> registry =
        block.at("schemaManager").at("registryUrl").required().as(WebSettings::baseUrl);
    String suffix = block.at("schemaManager").at("suffix").text().orElse("");
    Input broker = block.at("kafka");
    Input servers = env.requiredPlain(broker.at("bootstrapServers"), "KAFKA_BOOTSTRAP_SERVERS");
    Map<String, Supplier<String>> security = security(broker, env);
    if (!Artifact.EVENTS.serves(block)
        || !Artifact.KAFKA.serves(block)
        || !Artifact.AVRO.serves(block)) {
      servers.text();
      return Optional.empty();
    }
    return servers
        .text()
        .flatMap(
            list ->
                registry.map(
                    url ->
                        () -> {
                          KafkaEvents.Builder kafka =
                              KafkaEvents.builder(list, url)
                                  .application(application)
                                  .topicPrefix(prefix)
                                  .subjectSuffix(suffix);
                          security.forEach((name, value) -> kafka.property(name, value.get()));
                          return kafka.build();
                        }));
  }

  /** Returns the producer's properties. Files are read when the producer is made, not before. */
  private static Map<String, Supplier<String>> security(Input broker, Environment env) {
    var properties = new HashMap<String, Supplier<String>>();
    String protocol =
        env.overPlain(broker.at("securityProtocol"), "KAFKA_SECURITY_PROTOCOL")
            .as(oneOf("PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"), "PLAINTEXT");
    properties.put("security.protocol", () -> protocol);
    BiConsumer<Input, String> pem =
        (setting, property) ->
            setting
                .as(Path::of)
                .ifPresent(
                    file -> {
                      properties.put(property, () -> Environment.read(file));
                      properties.put(
                          property.replaceFirst("store\\..*", "store.type"), () -> "PEM");
                    });
    pem.accept(
        env.overPlain(broker.at("clusterCaPath"), "KAFKA_CLUSTER_CA_PATH"),
        "ssl.truststore.certificates");
    pem.accept(
        env.overPlain(broker.at("clientCertPath"), "KAFKA_CLIENT_CERT_PATH"),
        "ssl.keystore.certificate.chain");
    pem.accept(
        env.overPlain(broker.at("clientKeyPath"), "KAFKA_CLIENT_KEY_PATH"), "ssl.keystore.key");
    Input mechanism = env.overPlain(broker.at("saslMechanism"), "KAFKA_SASL_MECHANISM");
    Input username = env.overPlain(broker.at("saslUsername"), "KAFKA_SASL_USERNAME");
    Input password = env.overPlain(broker.at("saslPassword"), "KAFKA_SASL_PASSWORD");
    if (protocol.startsWith("SASL")) {
      String name =
          mechanism.required().as(oneOf("PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512")).orElse("");
      String login =
          "org.apache.kafka.common.security.%s required username=%s password=%s;"
              .formatted(
                  name.equals("PLAIN") ? "plain.PlainLoginModule" : "scram.ScramLoginModule",
                  quoted(username.required().text().orElse("")),
                  quoted(Environment.secret(password.required()).map(Secret::reveal).orElse("")));
      properties.putAll(Map.of("sasl.mechanism", () -> name, "sasl.jaas.config", () -> login));
    }
    return properties;
  }

  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  private static Function<String, String> oneOf(String... choices) {
    return text -> {
      checkArgument(
          List.of(choices).contains(text.toUpperCase(Locale.ROOT)),
          "must be one of %s",
          String.join(", ", choices));
      return text.toUpperCase(Locale.ROOT);
    };
  }

  /** The topic is also the records' namespace. */
  private static String avroName(String text) {
    checkArgument(
        text.length() <= 200 && text.matches("[A-Za-z_]\\w*(\\.[A-Za-z_]\\w*)*"),
        "may have only letters, digits and '_', in parts joined by '.'");
    return text;
  }
}
