package io.gafaelfawr.openid;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.StampStore;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Holds devices' requests, encrypted, until they expire. Calls block, and fail with {@link
 * UnavailableException}.
 */
public interface DeviceStore {
  /** How far a request has come. */
  enum State {
    WAITING,
    ALLOWED,
    DENIED,
    USED
  }

  /**
   * A device's request.
   *
   * @param userCode what the person enters, in capitals and with no dash
   * @param secretDigest the digest of the secret with which the device polls
   * @param address where the request came from
   * @param stamps what the {@link StampStore} must still hold
   * @param session the session that allowed it
   */
  record Request(
      String userCode,
      Secret secretDigest,
      String clientId,
      Set<String> scopes,
      String address,
      Instant expires,
      Map<String, String> stamps,
      State state,
      Optional<Token> session) {
    public Request {
      scopes = Set.copyOf(scopes);
      stamps = Map.copyOf(stamps);
    }

    Request moved(State next, Set<String> allowed, Optional<Token> by) {
      return new Request(
          userCode, secretDigest, clientId, allowed, address, expires, stamps, next, by);
    }
  }

  /** Adds a request unless its user code is taken, and returns whether it did. */
  boolean add(Request request);

  Optional<Request> find(String userCode);

  /** Replaces a request if it is still as expected. Of all callers, one gets true. */
  boolean replace(Request expected, Request changed);
}
