package io.gafaelfawr.openid;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.GroupName;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** How the gateway acts as an OpenID Connect provider. */
public final class OpenIdSettings {
  final WebUrl issuer;
  final IdTokenSigner signer;
  final ImmutableMap<String, OpenIdClient> clients;
  final ImmutableMap<String, Secret> secrets;
  final String clientSuffix;
  final Optional<LogoutSender> logoutSender;
  final ImmutableSetMultimap<GroupName, String> dataRights;

  private OpenIdSettings(Builder builder, WebUrl issuer, IdTokenSigner signer) {
    // The reference writes a bare origin with a trailing slash, and clients compare exactly.
    this.issuer =
        CharMatcher.is('/').countIn(issuer.toString()) == 2 ? issuer.resolve("/") : issuer;
    this.signer = signer;
    this.clients = ImmutableMap.copyOf(builder.clients);
    this.secrets = ImmutableMap.copyOf(builder.secrets);
    this.clientSuffix = builder.clientSuffix;
    this.logoutSender = builder.logoutSender;
    this.dataRights = ImmutableSetMultimap.copyOf(builder.dataRights);
  }

  /** Returns the groups whose members have data rights. */
  public Set<GroupName> groupsWithDataRights() {
    return dataRights.keySet();
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Builds the settings. */
  public static final class Builder {
    private final Map<String, OpenIdClient> clients = new LinkedHashMap<>();
    private final SetMultimap<GroupName, String> dataRights = HashMultimap.create();
    private final Map<String, Secret> secrets = new LinkedHashMap<>();
    private String clientSuffix = "";
    private Optional<LogoutSender> logoutSender = Optional.empty();

    private Builder() {}

    /** Adds a client that cannot be changed at run time. */
    public Builder client(OpenIdClient client) {
      checkArgument(
          clients.putIfAbsent(client.id(), client.checkUris()) == null,
          "two clients have the ID %s",
          client.id());
      return this;
    }

    /**
     * Adds a client with its secret, so that {@link ClientService#importConfigured} can take it.
     */
    public Builder client(OpenIdClient client, Secret secret) {
      checkArgument(client.hasSecret(secret), "that is not the secret of %s", client.id());
      client(client);
      secrets.put(client.id(), secret);
      return this;
    }

    /** Sets what follows the 32 hexadecimal digits of a generated client ID. */
    public Builder clientSuffix(String suffix) {
      checkArgument(
          suffix.matches("[A-Za-z0-9._@~-]{0,223}"),
          "a client suffix has at most 223 letters, digits, '.', '_', '@', '~' and '-'");
      clientSuffix = suffix;
      return this;
    }

    /** Lists these releases in the claim {@code data_rights} of a group's members. */
    public Builder dataRights(GroupName group, Collection<String> releases) {
      dataRights.putAll(group, releases);
      return this;
    }

    /**
     * Sets what tells clients of logouts. With none, the notices wait for a process that has one.
     */
    public Builder logoutSender(LogoutSender sender) {
      logoutSender = Optional.of(sender);
      return this;
    }

    public OpenIdSettings build(WebUrl issuer, IdTokenSigner signer) {
      return new OpenIdSettings(this, issuer, signer);
    }
  }
}
