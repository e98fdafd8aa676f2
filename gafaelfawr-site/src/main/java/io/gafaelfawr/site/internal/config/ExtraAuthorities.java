package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** Certificate authorities that are trusted besides Java's own. */
record ExtraAuthorities(List<Certificate> certificates) {
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----");

  /** Reads a PEM file's text, or throws {@link IllegalArgumentException} with the cause. */
  static ExtraAuthorities parse(String pem) {
    var certificates = new ArrayList<Certificate>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (Matcher block = BLOCK.matcher(pem); block.find(); ) {
        certificates.add(
            factory.generateCertificate(
                new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(1)))));
      }
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "certificate " + (certificates.size() + 1) + " in the file is damaged", e);
    }
    checkArgument(!certificates.isEmpty(), "the file has no whole certificate in PEM form");
    return new ExtraAuthorities(certificates);
  }

  /** Returns what the default context would be, if it trusted these too. */
  SSLContext context() {
    try {
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init((KeyStore) null);
      var all = new ArrayList<>(certificates);
      all.addAll(List.of(((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers()));
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      for (int i = 0; i < all.size(); i++) {
        store.setCertificateEntry(Integer.toString(i), all.get(i));
      }
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(ownKeys(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalArgumentException(
          "cannot be added to Java's own stores: " + e.getMessage(), e);
    }
  }

  /** Returns the client certificate that Java's properties name, as the default context has it. */
  private static KeyManager[] ownKeys() throws GeneralSecurityException, IOException {
    String file = System.getProperty("javax.net.ssl.keyStore", "");
    if (file.isEmpty()) {
      return new KeyManager[0];
    }
    char[] password = System.getProperty("javax.net.ssl.keyStorePassword", "").toCharArray();
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(KeyStore.getInstance(new File(file), password), password);
    return keys.getKeyManagers();
  }

  void install() {
    SSLContext context = context();
    SSLContext.setDefault(context);
    HttpsURLConnection.setDefaultSSLSocketFactory(context.getSocketFactory());
  }
}
