package io.gafaelfawr.adapters.ldap;

import com.unboundid.ldap.sdk.BindRequest;
import com.unboundid.ldap.sdk.GSSAPIBindRequest;
import com.unboundid.ldap.sdk.GSSAPIBindRequestProperties;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.SASLQualityOfProtection;
import io.gafaelfawr.error.UnavailableException;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** GSSAPI binds. The realm and its KDC come from the JVM's {@code krb5.conf}. */
final class Kerberos {
  private static final short KEYTAB_FORMAT = 0x0502;

  private Kerberos() {}

  static BindRequest withKeytab(Path keytab, boolean tls) {
    var properties = new GSSAPIBindRequestProperties(firstPrincipal(keytab), (String) null);
    properties.setUseKeyTab(true);
    properties.setKeyTabPath(keytab.toString());
    properties.setUseTicketCache(false);
    return request(properties, tls);
  }

  static BindRequest withTicketCache(Optional<Path> cache, boolean tls) {
    var properties = new GSSAPIBindRequestProperties(null, (String) null);
    properties.setUseTicketCache(true);
    properties.setRequireCachedCredentials(true);
    properties.setRenewTGT(true);
    cache.ifPresent(path -> properties.setTicketCachePath(path.toString()));
    return request(properties, tls);
  }

  private static BindRequest request(GSSAPIBindRequestProperties properties, boolean tls) {
    properties.setRefreshKrb5Config(true);
    // Servers ask for a security layer on a plain connection, and some refuse one inside TLS.
    properties.setAllowedQoP(
        tls
            ? List.of(SASLQualityOfProtection.AUTH)
            : List.of(
                SASLQualityOfProtection.AUTH_CONF,
                SASLQualityOfProtection.AUTH_INT,
                SASLQualityOfProtection.AUTH));
    try {
      return new GSSAPIBindRequest(properties);
    } catch (LDAPException e) {
      throw new UnavailableException(
          UnavailableException.Source.LDAP, "Cannot set up Kerberos: " + e.getMessage(), e);
    }
  }

  /** Java can use a keytab, but has no public way to list whose keys it holds. */
  private static String firstPrincipal(Path keytab) {
    try (var in = new DataInputStream(Files.newInputStream(keytab))) {
      if (in.readShort() != KEYTAB_FORMAT) {
        throw new IOException("it is not a keytab");
      }
      // A negative size marks an entry that was deleted.
      for (int size = in.readInt(); size < 0; size = in.readInt()) {
        in.skipNBytes(-size);
      }
      int components = in.readUnsignedShort();
      String realm = in.readUTF();
      var name = new StringJoiner("/");
      for (int i = 0; i < components; i++) {
        name.add(in.readUTF());
      }
      return name + "@" + realm;
    } catch (IOException e) {
      throw new UnavailableException(
          UnavailableException.Source.LDAP,
          "Cannot read a principal from the keytab " + keytab + " (" + e + ")",
          e);
    }
  }
}
