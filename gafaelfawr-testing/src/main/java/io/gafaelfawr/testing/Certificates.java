package io.gafaelfawr.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Self-signed certificates, made by the JDK's keytool. */
public record Certificates(Path certificate, Path key, Path store) {
  public static final String PASSWORD = "changeit";

  /** Makes a certificate for a name like {@code dns:localhost} or {@code ip:127.0.0.1}. */
  public static Certificates make(Path folder, String name)
      throws IOException, GeneralSecurityException {
    Path home = Files.createTempDirectory(folder, "tls");
    Path store = home.resolve("store.p12");
    Daemon.run(
        Path.of(System.getProperty("java.home"), "bin/keytool"),
        "-genkeypair",
        "-keyalg",
        "RSA",
        "-alias",
        "key",
        "-dname",
        "CN=test",
        "-ext",
        "san=" + name,
        "-keystore",
        store,
        "-storepass",
        PASSWORD);
    KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
    return new Certificates(
        pem(home.resolve("cert.pem"), "CERTIFICATE", keys.getCertificate("key").getEncoded()),
        pem(
            home.resolve("key.pem"),
            "PRIVATE KEY",
            keys.getKey("key", PASSWORD.toCharArray()).getEncoded()),
        store);
  }

  private static Path pem(Path file, String label, byte[] der) throws IOException {
    return Files.writeString(
        file,
        "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
            .formatted(label, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der)));
  }

  /** Returns a context that trusts this certificate alone. */
  public SSLContext trust() throws IOException, GeneralSecurityException {
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()));
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }
}
