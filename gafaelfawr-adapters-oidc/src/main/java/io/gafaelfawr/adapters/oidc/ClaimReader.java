package io.gafaelfawr.adapters.oidc;

import static java.util.stream.Collectors.toSet;

import com.google.common.base.Ascii;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a login's claims into an identity. */
record ClaimReader(OidcLoginBuilder settings) {
  private static final Logger log = LoggerFactory.getLogger(ClaimReader.class);

  Identity read(LoginClaims claims, Optional<Instant> authenticated, Optional<Binding> account) {
    Optional<String> username = username(claims);
    var groups = new ClaimedGroups();
    UserMetadata metadata = UserMetadata.NONE;
    if (username.isEmpty()) {
      log.atInfo()
          .addKeyValue("expected", settings.usernameClaim)
          .addKeyValue("received", claims.names())
          .log("The provider sent no username claim");
    } else if (settings.metadata) {
      groups = ClaimedGroups.read(claims, settings.groupsClaim);
      metadata =
          new UserMetadata(
              claims.wanted("name").flatMap(Claim::text).flatMap(Text::tidy),
              Addresses.email(claims),
              settings.uidClaim.flatMap(claims::needed).map(ClaimReader::uid),
              Optional.empty(),
              groups.withGid);
    }
    return new Identity(
        username,
        metadata,
        groups.withoutGid,
        Optional.empty(),
        authenticated,
        account.filter(unused -> settings.pinSubject),
        groups.foreign,
        methods(claims.token),
        claims.names(),
        Map.of(),
        account,
        passedOn(claims, metadata));
  }

  /** Nothing here is worth a request of its own to the userinfo endpoint. */
  private static Map<String, String> passedOn(LoginClaims claims, UserMetadata metadata) {
    var kept = new HashMap<String, String>();
    for (String name : List.of("given_name", "family_name", "acr")) {
      (name.equals("acr") ? claims.token.find(name) : claims.atHand(name))
          .map(Claim::value)
          .filter(String.class::isInstance)
          .flatMap(value -> Text.tidy((String) value))
          .filter(text -> text.length() <= 256)
          .ifPresent(text -> kept.put(name, text));
    }
    if (metadata.email().filter(address -> Addresses.isVerified(claims, address)).isPresent()) {
      kept.put("email_verified", "true");
    }
    return kept;
  }

  /** Where people enroll, a token with no username is usual, and userinfo must not hold that up. */
  private Optional<String> username(LoginClaims claims) {
    String name = settings.usernameClaim;
    return (settings.enrollmentUrl.isPresent() ? claims.wanted(name) : claims.needed(name))
        .flatMap(Claim::text)
        .map(
            text ->
                settings
                    .usernameDomain
                    .map(domain -> Addresses.username(claims, text, domain))
                    .orElse(text));
  }

  /** Most sites never look at these, so what is not a string is passed over: it proves nothing. */
  private static Set<String> methods(Claims token) {
    return token.find("amr").map(Claim::items).orElse(List.of()).stream()
        .map(Claim::value)
        .filter(String.class::isInstance)
        .map(String.class::cast)
        .collect(toSet());
  }

  private static Uid uid(Claim claim) {
    return new Uid(
        claim
            .id()
            .orElseThrow(
                () ->
                    Issuer.failure(
                        "sent a wrong UID: expected a number of 1 or more in the claim %s, got %s"
                            .formatted(
                                claim.name(),
                                Ascii.truncate(claim.value().toString(), 80, "...")))));
  }
}
