package io.gafaelfawr.history;

import io.gafaelfawr.token.TokenSummary;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Optional;

/** A token was presented, and accepted as valid. */
public record TokenUse(TokenSummary token, Optional<InetAddress> address, Instant time) {}
