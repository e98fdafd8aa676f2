package io.gafaelfawr.site.internal.config;

import io.gafaelfawr.adapters.http.internal.input.Input;

/** What only some settings need, and an application may therefore lack. */
enum Artifact {
  FIRESTORE(
      "io.gafaelfawr:gafaelfawr-adapters-firestore",
      "io.gafaelfawr.adapters.firestore.FirestoreAllocator"),
  EVENTS("io.gafaelfawr:gafaelfawr-adapters-events", "io.gafaelfawr.adapters.events.Alerts"),
  MAIL("io.gafaelfawr:gafaelfawr-adapters-mail", "io.gafaelfawr.adapters.mail.SmtpSender"),
  PASSKEYS(
      "io.gafaelfawr:gafaelfawr-adapters-passkeys",
      "io.gafaelfawr.adapters.passkeys.WebAuthnVerifier"),
  // The events adapter brings these three, but one who wants only Slack may exclude them.
  KAFKA("org.apache.kafka:kafka-clients", "org.apache.kafka.clients.producer.Producer"),
  AVRO("org.apache.avro:avro", "org.apache.avro.Schema"),
  SENTRY("io.sentry:sentry", "io.sentry.SentryLevel");

  private final String coordinates;
  private final String sampleClass;

  Artifact(String coordinates, String sampleClass) {
    this.coordinates = coordinates;
    this.sampleClass = sampleClass;
  }

  boolean isPresent() {
    try {
      Class<?> sample = Class.forName(sampleClass, false, Artifact.class.getClassLoader());
      // Our descriptor cannot require what has none, or is on the class path.
      Artifact.class.getModule().addReads(sample.getModule());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** Returns whether this is present, and otherwise rejects the setting that needs it. */
  boolean serves(Input setting) {
    boolean present = isPresent();
    if (!present) {
      setting.reject("needs " + coordinates + "; add that to the application's dependencies");
    }
    return present;
  }
}
