package io.gafaelfawr.testing;

import java.nio.file.Path;
import java.util.Map;

/** Google's Firestore emulator, from the Cloud SDK whose {@code gcloud} is on the path. */
public final class FirestoreEmulator {
  private FirestoreEmulator() {}

  public static Daemon start(Path folder) {
    Path gcloud =
        Path.of(
            Daemon.run(
                    "sh",
                    "-c",
                    "readlink -f \"$(command -v gcloud)\" || { echo 'Install the Cloud SDK with its Firestore emulator.'; false; }")
                .strip());
    int port = Daemon.freePort();
    return new Daemon(
        port,
        folder.resolve("firestore.log"),
        Map.of(),
        gcloud
            .resolveSibling("../platform/cloud-firestore-emulator/cloud_firestore_emulator")
            .normalize(),
        "start",
        "--host=127.0.0.1",
        "--port=" + port);
  }
}
