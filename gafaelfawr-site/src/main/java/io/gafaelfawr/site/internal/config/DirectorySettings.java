package io.gafaelfawr.site.internal.config;

import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Scalars;
import io.gafaelfawr.adapters.ldap.LdapDirectory;
import io.gafaelfawr.adapters.ldap.LdapDirectoryBuilder;
import io.gafaelfawr.user.GroupName;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads the {@code ldap} block. */
final class DirectorySettings {
  private static final Path SYSTEM_KEYTAB = Path.of("/etc/krb5.keytab");

  private DirectorySettings() {}

  static Supplier<LdapDirectory> read(
      Input block, Environment env, GafaelfawrBuilder gate, boolean allocator) {
    // A bad URL leaves a problem; the stand-in only lets the other keys be checked.
    LdapDirectoryBuilder ldap =
        block
            .at("url")
            .as(url -> LdapDirectory.builder(url.strip()))
            .orElseGet(() -> LdapDirectory.builder("ldap://missing.invalid"));
    block.at("userBaseDn").required().as(ldap::userBaseDn);
    block.at("groupBaseDn").required().as(ldap::groupBaseDn);
    ldap.startTls(block.at("startTls").flag(false))
        .userSearchSubtree(block.at("userSearchScope").as(DirectorySettings::isSubtree, "one"))
        .nestedGroups(block.at("nestedGroups").flag(false));
    block.at("userFilter").as(ldap::userFilter);
    gate.recheckScopes(block.at("recheckScopes").flag(false));
    block.at("cacheLifetime").as(text -> gate.directoryCacheLifetime(Scalars.duration(text)), "5m");
    block.at("userSearchAttr").as(ldap::userSearchAttr, "uid");
    block.at("groupObjectClass").as(ldap::groupObjectClass, "posixGroup");
    block.at("groupMemberAttr").as(ldap::groupMemberAttr, "member");
    ldap.groupSearchByDn(block.at("groupSearchByDn").flag(true));
    attribute(block.at("nameAttr"), "displayName", ldap::nameAttr);
    attribute(block.at("emailAttr"), "mail", ldap::emailAttr);
    attribute(block.at("uidAttr"), "uidNumber", ldap::uidAttr);
    attribute(block.at("gidAttr"), "gidNumber", ldap::gidAttr);
    if (block.at("uidAttr").isNull() && !allocator) {
      block.at("uidAttr").reject("may be null only with firestore or allocateIds");
    }
    gate.privateGroups(block.at("addUserGroup").flag(false))
        .systemGroups(block.at("systemGroups").names(GroupName::of));
    Optional<String> userDn = block.at("userDn").text();
    Optional<String> kerberosConfig = block.at("kerberosConfig").text();
    boolean kerberos = block.at("useKerberos").flag(false) || kerberosConfig.isPresent();
    Input password = block.at("password");
    userDn.ifPresent(
        dn ->
            Environment.secret(env.required(password, "LDAP_PASSWORD"))
                .ifPresent(secret -> ldap.simpleBind(dn, secret)));
    return userDn.isEmpty() && kerberos
        ? () -> withKerberos(ldap, kerberosConfig, env).build()
        : ldap::build;
  }

  private static boolean isSubtree(String scope) {
    return switch (scope) {
      case "one" -> false;
      case "subtree" -> true;
      default -> throw new IllegalArgumentException("must be one or subtree");
    };
  }

  /** For these four, null means "do not look", and only absence means the default. */
  private static void attribute(
      Input setting, String fallback, Function<Optional<String>, LdapDirectoryBuilder> apply) {
    if (setting.isNull()) {
      setting.as(unused -> apply.apply(Optional.empty()), "null");
    } else {
      setting.as(name -> apply.apply(Optional.of(name)), fallback);
    }
  }

  /** Finds credentials where MIT Kerberos would. A keytab comes first, since it never runs out. */
  private static LdapDirectoryBuilder withKerberos(
      LdapDirectoryBuilder ldap, Optional<String> config, Environment env) {
    // The setting is the text of a krb5.conf, as the Helm chart has it, or a path to one.
    String source =
        config
            .or(() -> env.plain("KRB5_CONFIG"))
            .orElseGet(() -> System.getProperty("java.security.krb5.conf", "/etc/krb5.conf"));
    if (source.contains("[")) {
      ldap.kerberosConfigText(source);
    } else {
      ldap.kerberosConfigFile(Path.of(source.strip()));
    }
    Optional<Path> cache = file(env, "KRB5CCNAME");
    Optional<Path> keytab =
        file(env, "KRB5_CLIENT_KTNAME")
            .or(() -> file(env, "KRB5_KTNAME"))
            .or(
                () ->
                    Optional.of(SYSTEM_KEYTAB)
                        .filter(path -> cache.isEmpty() && Files.isReadable(path)));
    return keytab.map(ldap::kerberosKeytab).orElseGet(() -> ldap.kerberosTicketCache(cache));
  }

  private static Optional<Path> file(Environment env, String variable) {
    return env.plain(variable).map(value -> Path.of(value.replaceFirst("^FILE:", "")));
  }
}
