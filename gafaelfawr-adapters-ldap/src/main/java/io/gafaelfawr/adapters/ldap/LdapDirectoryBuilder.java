package io.gafaelfawr.adapters.ldap;

import static com.google.common.base.Preconditions.checkArgument;

import com.unboundid.ldap.sdk.BindRequest;
import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.SimpleBindRequest;
import io.gafaelfawr.secret.Secret;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Describes an LDAP server and its layout. The two base DNs are required, and the bind is anonymous
 * unless one is chosen. A value that cannot be right is an {@link IllegalArgumentException}.
 */
public final class LdapDirectoryBuilder {
  private final LDAPURL url;
  private @Nullable DN userBase;
  private @Nullable DN groupBase;
  private String userSearchAttr = "uid";
  private Optional<String> nameAttr = Optional.of("displayName");
  private Optional<String> emailAttr = Optional.of("mail");
  private Optional<String> uidAttr = Optional.of("uidNumber");
  private Optional<String> gidAttr = Optional.of("gidNumber");
  private String groupObjectClass = "posixGroup";
  private String groupMemberAttr = "member";
  private boolean groupSearchByDn = true;
  private Supplier<Optional<BindRequest>> bind = Optional::empty;
  private Supplier<SocketFactory> tls = SSLSocketFactory::getDefault;

  LdapDirectoryBuilder(String url) {
    checkArgument(
        url.matches("ldaps?://[^/@]+/?"), "an LDAP URL looks like ldap://host or ldaps://host:636");
    try {
      this.url = new LDAPURL(url);
    } catch (LDAPException e) {
      throw new IllegalArgumentException("not an LDAP URL: " + e.getMessage(), e);
    }
  }

  /** Sets the entry that users are directly under. */
  public LdapDirectoryBuilder userBaseDn(String dn) {
    this.userBase = dn(dn);
    return this;
  }

  /** Sets the entry that groups are anywhere under. */
  public LdapDirectoryBuilder groupBaseDn(String dn) {
    this.groupBase = dn(dn);
    return this;
  }

  /** Sets the attribute with the username: {@code uid} by default. */
  public LdapDirectoryBuilder userSearchAttr(String attribute) {
    this.userSearchAttr = name(attribute);
    return this;
  }

  /** Sets the attribute with the full name, if any: {@code displayName} by default. */
  public LdapDirectoryBuilder nameAttr(Optional<String> attribute) {
    this.nameAttr = attribute.map(LdapDirectoryBuilder::name);
    return this;
  }

  /** Sets the attribute with the email address, if any: {@code mail} by default. */
  public LdapDirectoryBuilder emailAttr(Optional<String> attribute) {
    this.emailAttr = attribute.map(LdapDirectoryBuilder::name);
    return this;
  }

  /** Sets the attribute with the UID, if any: {@code uidNumber} by default. */
  public LdapDirectoryBuilder uidAttr(Optional<String> attribute) {
    this.uidAttr = attribute.map(LdapDirectoryBuilder::name);
    return this;
  }

  /** Sets the attribute with the primary GID, if any: {@code gidNumber} by default. */
  public LdapDirectoryBuilder gidAttr(Optional<String> attribute) {
    this.gidAttr = attribute.map(LdapDirectoryBuilder::name);
    return this;
  }

  /** Sets the object class of groups: {@code posixGroup} by default. */
  public LdapDirectoryBuilder groupObjectClass(String objectClass) {
    this.groupObjectClass = name(objectClass);
    return this;
  }

  /** Sets the attribute that lists a group's members: {@code member} by default. */
  public LdapDirectoryBuilder groupMemberAttr(String attribute) {
    this.groupMemberAttr = name(attribute);
    return this;
  }

  /** Sets whether members are listed by DN, the default, or by bare username. */
  public LdapDirectoryBuilder groupSearchByDn(boolean byDn) {
    this.groupSearchByDn = byDn;
    return this;
  }

  /** Binds with a name and password. */
  public LdapDirectoryBuilder simpleBind(String userDn, Secret password) {
    checkArgument(!password.reveal().isEmpty(), "a simple bind needs a password");
    this.bind = () -> Optional.of(new SimpleBindRequest(userDn, password.reveal()));
    return this;
  }

  /** Binds with Kerberos, as the first principal in a keytab. Each connection gets a new ticket. */
  public LdapDirectoryBuilder kerberosKeytab(Path keytab) {
    this.bind = () -> Optional.of(Kerberos.withKeytab(keytab, isTls()));
    return this;
  }

  /** Binds with Kerberos, from a ticket cache that is read again for each connection. */
  public LdapDirectoryBuilder kerberosTicketCache(Optional<Path> cache) {
    this.bind = () -> Optional.of(Kerberos.withTicketCache(cache, isTls()));
    return this;
  }

  /** Sets the certificates to trust for {@code ldaps://}: by default, the JVM's. */
  public LdapDirectoryBuilder sslContext(SSLContext context) {
    this.tls = context::getSocketFactory;
    return this;
  }

  public LdapDirectory build() {
    if (userBase == null || groupBase == null) {
      throw new IllegalStateException("userBaseDn and groupBaseDn are required");
    }
    return new LdapDirectory(
        new Searcher(url, isTls() ? Optional.of(tls.get()) : Optional.empty(), bind.get()),
        new Layout(
            userBase,
            userSearchAttr,
            nameAttr,
            emailAttr,
            uidAttr,
            gidAttr,
            groupBase,
            groupObjectClass,
            groupMemberAttr,
            groupSearchByDn));
  }

  private boolean isTls() {
    return url.getScheme().equals("ldaps");
  }

  private static DN dn(String text) {
    try {
      return new DN(text);
    } catch (LDAPException e) {
      throw new IllegalArgumentException("not a DN, such as ou=people,dc=example,dc=org", e);
    }
  }

  private static String name(String text) {
    checkArgument(
        text.matches("[A-Za-z0-9][A-Za-z0-9._;-]*"),
        "not the name of an attribute or object class");
    return text;
  }
}
