package io.gafaelfawr.openid;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Sets;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.user.Scopes;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a client may do beyond logging people in at one return URI. */
public final class ClientOptions {
  /** Those of a client that has only a return URI. */
  public static final ClientOptions NONE = builder().build();

  private static final int MAX_URIS = 20;

  private final Builder values;

  private ClientOptions(Builder values) {
    this.values = values;
  }

  public static Builder builder() {
    return new Builder();
  }

  public Builder toBuilder() {
    return values.copy();
  }

  /** Returns the URIs, each matched exactly, that stand in place of a return URI. */
  public List<String> redirectUris() {
    return values.redirectUris;
  }

  /** Returns whether the client has no secret, and so must use PKCE and ask for consent. */
  public boolean isPublic() {
    return values.isPublic;
  }

  public Set<GrantType> grantTypes() {
    return values.grantTypes;
  }

  /** Returns the site's scopes that its access tokens may carry. */
  public Scopes scopes() {
    return values.scopes;
  }

  public List<String> postLogoutUris() {
    return values.postLogoutUris;
  }

  /** Returns where it is told that a session has ended. */
  public Optional<WebUrl> backChannelUri() {
    return values.backChannelUri;
  }

  /** Returns whether {@code sub} is the person's ID, and not their username. */
  public boolean subjectIsId() {
    return values.subjectIsId;
  }

  private List<Object> all() {
    return List.of(
        redirectUris(),
        isPublic(),
        grantTypes(),
        scopes(),
        postLogoutUris(),
        backChannelUri(),
        subjectIsId());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ClientOptions that && all().equals(that.all());
  }

  @Override
  public int hashCode() {
    return all().hashCode();
  }

  @Override
  public String toString() {
    return all().toString();
  }

  /** Builds the options. Each method throws {@link IllegalArgumentException} for a bad value. */
  public static final class Builder {
    private List<String> redirectUris = List.of();
    private boolean isPublic;
    private Set<GrantType> grantTypes = Set.of(GrantType.AUTHORIZATION_CODE);
    private Scopes scopes = Scopes.of();
    private List<String> postLogoutUris = List.of();
    private Optional<WebUrl> backChannelUri = Optional.empty();
    private boolean subjectIsId;

    private Builder() {}

    /** Sets up to 20 URIs: HTTPS, HTTP on loopback, or with a scheme that has a dot in it. */
    public Builder redirectUris(Collection<String> uris) {
      redirectUris = checked(uris);
      return this;
    }

    public Builder isPublic(boolean isPublic) {
      this.isPublic = isPublic;
      return this;
    }

    /** Sets the grant types: by default, only the authorization code. */
    public Builder grantTypes(Collection<GrantType> types) {
      checkArgument(
          types.stream().anyMatch(type -> type != GrantType.REFRESH_TOKEN),
          "a client needs the grant type %s or %s",
          GrantType.AUTHORIZATION_CODE,
          GrantType.DEVICE_CODE);
      grantTypes = Sets.immutableEnumSet(types);
      return this;
    }

    public Builder scopes(Scopes scopes) {
      // A request could not say which of the two it means.
      for (String name : scopes.names()) {
        checkArgument(
            !Claims.SCOPES.contains(name),
            "%s is also a scope of OpenID Connect, so no client can carry the site's scope of that name",
            name);
      }
      this.scopes = scopes;
      return this;
    }

    /** Sets where browsers may be sent after a logout, by the rules of {@link #redirectUris}. */
    public Builder postLogoutUris(Collection<String> uris) {
      postLogoutUris = checked(uris);
      return this;
    }

    public Builder backChannelUri(Optional<WebUrl> uri) {
      uri.map(WebUrl::toString)
          .ifPresent(
              text ->
                  checkArgument(
                      text.length() <= 2000
                          && !text.contains("#")
                          && URI.create(text).getHost() != null,
                      "a back-channel URI has at most 2,000 characters, no fragment, and no _ in its host"));
      backChannelUri = uri;
      return this;
    }

    public Builder subjectIsId(boolean id) {
      subjectIsId = id;
      return this;
    }

    public ClientOptions build() {
      return new ClientOptions(copy());
    }

    private Builder copy() {
      var copy = new Builder();
      copy.redirectUris = redirectUris;
      copy.isPublic = isPublic;
      copy.grantTypes = grantTypes;
      copy.scopes = scopes;
      copy.postLogoutUris = postLogoutUris;
      copy.backChannelUri = backChannelUri;
      copy.subjectIsId = subjectIsId;
      return copy;
    }

    private static List<String> checked(Collection<String> uris) {
      checkArgument(uris.size() <= MAX_URIS, "a client has at most %s URIs of each kind", MAX_URIS);
      return uris.stream().map(RedirectUris::check).distinct().toList();
    }
  }
}
