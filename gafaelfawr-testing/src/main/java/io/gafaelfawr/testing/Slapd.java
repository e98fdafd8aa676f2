package io.gafaelfawr.testing;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** Debian's OpenLDAP, which returns at most 500 entries to a search and 200 to a page. */
public final class Slapd {
  public static final String PEOPLE = "ou=people,dc=example,dc=org";
  public static final String GROUPS = "ou=groups,dc=example,dc=org";
  public static final String ADMIN = "cn=admin,dc=example,dc=org";

  /** The top of the tree, to which tests add {@link #user} and {@link #group} entries. */
  public static final String TREE =
      """
      dn: dc=example,dc=org
      objectClass: domain
      dc: example

      dn: ou=people,dc=example,dc=org
      objectClass: organizationalUnit
      ou: people

      dn: ou=groups,dc=example,dc=org
      objectClass: organizationalUnit
      ou: groups

      """;

  private Slapd() {}

  public static String user(String name, long uid, long gid) {
    return "dn: uid=%1$s,%2$s\nobjectClass: inetOrgPerson\nobjectClass: extensibleObject\nuid: %1$s\ncn: %1$s\nsn: %1$s\nmail: %1$s@ldap.example\nuidNumber: %3$d\ngidNumber: %4$d\n\n"
        .formatted(name, PEOPLE, uid, gid);
  }

  public static String group(String name, long gid, String... members) {
    String listed =
        Arrays.stream(members)
            .map(member -> "member: uid=" + member + "," + PEOPLE + "\nmemberUid: " + member + "\n")
            .collect(joining());
    return "dn: cn=%1$s,%2$s\nobjectClass: posixGroup\nobjectClass: extensibleObject\ncn: %1$s\ngidNumber: %3$d\n%4$s\n"
        .formatted(name, GROUPS, gid, listed);
  }

  /** Starts a server with more global settings. The administrator's password is {@code secret}. */
  public static Daemon start(
      Path parent, String scheme, String settings, Map<String, String> environment, String entries)
      throws IOException {
    Path folder = Files.createTempDirectory(parent, "slapd");
    String schemas =
        Stream.of("core", "cosine", "inetorgperson", "nis")
            .map(name -> "include /etc/ldap/schema/" + name + ".schema\n")
            .collect(joining());
    Path config =
        Files.writeString(
            folder.resolve("slapd.conf"),
            schemas
                + """
        modulepath /usr/lib/ldap
        moduleload back_mdb
        sizelimit size.soft=500 size.hard=500 size.pr=200 size.prtotal=unlimited
        %s
        database mdb
        suffix dc=example,dc=org
        rootdn %s
        rootpw secret
        maxsize 200000000
        directory %s
        """
                    .formatted(settings, ADMIN, folder));
    Daemon.run(
        "/usr/sbin/slapadd",
        "-q",
        "-f",
        config,
        "-l",
        Files.writeString(folder.resolve("entries.ldif"), TREE + entries));
    int port = Daemon.freePort();
    return new Daemon(
        port,
        folder.resolve("slapd.log"),
        environment,
        "/usr/sbin/slapd",
        "-d",
        "stats",
        "-f",
        config,
        "-h",
        scheme + "://127.0.0.1:" + port);
  }
}
