package io.gafaelfawr.openid;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.net.InetAddresses;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.openid.DeviceStore.Request;
import io.gafaelfawr.openid.DeviceStore.State;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives tokens to a device whose code a person has entered in a browser (RFC 8628). */
record DeviceGrant(
    OpenIdParts parts,
    ClientService clients,
    GrantIssuer issuer,
    NewGrants grants,
    DeviceLimits limits) {
  private static final Duration LIFETIME = Duration.ofMinutes(10);
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  /** With no vowels a code spells no word, and none of these looks like another. */
  private static final String LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

  private static final Pattern DEVICE_CODE = Pattern.compile("gd-([A-Z]{8})\\.([\\w-]{22})");

  /**
   * The wrong codes that a user may enter in a minute, and the name that they are counted under.
   */
  private static final int MAX_GUESSES = 10;

  private static final String GUESSES = "<device codes>";

  OpenIdService.DeviceCodes begin(
      OpenIdClient client, Map<String, String> form, Optional<InetAddress> address) {
    if (!limits.admit(address)) {
      throw new OAuthException(
          "slow_down", "Too many devices have asked from your network; try again in a minute");
    }
    Ambient ambient = parts.ambient();
    Secret secret = ambient.newSecret();
    while (true) {
      String code =
          ambient
              .random()
              .ints(8, 0, LETTERS.length())
              .mapToObj(i -> LETTERS.substring(i, i + 1))
              .collect(joining());
      if (store()
          .add(
              new Request(
                  code,
                  Secret.of(secret.digest()),
                  client.id(),
                  AuthorizationRequest.scopes(form, client),
                  address.map(InetAddresses::toAddrString).orElse("an unknown address"),
                  ambient.now().plus(LIFETIME),
                  parts.stamps().record(List.of(Stamps.ofClient(client.id()))),
                  State.WAITING,
                  Optional.empty()))) {
        return new OpenIdService.DeviceCodes(
            Secret.of("gd-" + code + "." + secret.reveal()), shown(code), LIFETIME, INTERVAL);
      }
    }
  }

  /**
   * Returns the question about a code, or nothing once it has been answered.
   *
   * @param answering whether the parameters are the question's form
   */
  Optional<OpenIdService.ToConsent> review(
      Map<String, String> parameters, TokenData session, boolean answering) {
    Request request = waiting(parameters.getOrDefault("user_code", ""), session);
    OpenIdClient client =
        clients
            .find(request.clientId())
            .filter(
                found -> found.uses(GrantType.DEVICE_CODE) && parts.stamps().hold(request.stamps()))
            .orElseThrow(DeviceGrant::unknownUserCode);
    Consents.requireAdmitted(client, session);
    Set<String> scopes = GrantIssuer.grantable(request.scopes(), client, session);
    String proof = Consents.proof(session, request.secretDigest().reveal(), scopes);
    OpenIdService.ToConsent question =
        Consents.ask(
            client,
            session,
            scopes,
            request.address(),
            ImmutableMap.of("user_code", shown(request.userCode()), Consents.PROOF, proof));
    if (!answering || !Consents.isProved(parameters, proof)) {
      return Optional.of(question);
    }
    Request answered =
        Consents.allows(parameters)
            ? request.moved(State.ALLOWED, scopes, Optional.of(session.token()))
            : request.moved(State.DENIED, Set.of(), Optional.empty());
    if (!store().replace(request, answered)) {
      throw unknownUserCode();
    }
    return Optional.empty();
  }

  private Request waiting(String typed, TokenData session) {
    RequestCounter counter = parts.ports().counter();
    Username user = session.impersonator().orElse(session.username());
    if (Futures.await(counter.peek(user, GUESSES, MAX_GUESSES)).count() >= MAX_GUESSES) {
      throw new OAuthException("slow_down", "Too many wrong codes were entered. Wait a minute");
    }
    // A word processor turns the dash into another, and a phone adds a space.
    Optional<Request> found =
        Optional.of(Ascii.toUpperCase(typed.replaceAll("[\\p{Pd}\\p{Z}\\s]", "")))
            .filter(code -> code.matches("[A-Z]{8}"))
            .flatMap(this::live)
            .filter(request -> request.state() == State.WAITING);
    if (found.isEmpty()) {
      Futures.await(counter.count(user, GUESSES, MAX_GUESSES));
    }
    return found.orElseThrow(DeviceGrant::unknownUserCode);
  }

  OpenIdService.Tokens redeem(
      OpenIdClient client, Map<String, String> form, Optional<InetAddress> address) {
    Matcher code = DEVICE_CODE.matcher(OAuthException.required(form, "device_code"));
    if (!code.matches()) {
      throw unknownDeviceCode();
    }
    Request request =
        live(code.group(1))
            .orElseThrow(() -> new OAuthException("expired_token", "The code has expired"));
    if (!request.secretDigest().equals(Secret.of(Secret.of(code.group(2)).digest()))
        || !request.clientId().equals(client.id())
        || !parts.stamps().hold(request.stamps())) {
      throw unknownDeviceCode();
    }
    Token session =
        switch (request.state()) {
          case WAITING ->
              throw limits.isHasty(request.userCode(), INTERVAL)
                  ? new OAuthException("slow_down", "Poll less often")
                  : new OAuthException("authorization_pending", "The user has not answered yet");
          case DENIED -> throw new OAuthException("access_denied", "The user declined");
          case USED -> throw unknownDeviceCode();
          case ALLOWED -> request.session().orElseThrow();
        };
    var basis =
        new GrantIssuer.Basis(
            session,
            request.stamps(),
            request.scopes(),
            Optional.empty(),
            Optional.empty(),
            parts.ambient().newSecret().reveal());
    return issuer.issue(
        client,
        basis,
        draft -> {
          if (!store().replace(request, request.moved(State.USED, Set.of(), Optional.empty()))) {
            throw unknownDeviceCode();
          }
          return grants.open(draft, address);
        });
  }

  private Optional<Request> live(String userCode) {
    return store()
        .find(userCode)
        .filter(request -> request.expires().isAfter(parts.ambient().now()));
  }

  private DeviceStore store() {
    return parts
        .ports()
        .devices()
        .orElseThrow(
            () ->
                new OAuthException(
                    "unsupported_grant_type", "This site's storage keeps no requests of devices"));
  }

  private static String shown(String code) {
    return code.substring(0, 4) + "-" + code.substring(4);
  }

  private static OAuthException unknownUserCode() {
    return OAuthException.invalidGrant("That code is wrong, used or expired");
  }

  private static OAuthException unknownDeviceCode() {
    return OAuthException.invalidGrant("The device code is unknown or used");
  }
}
