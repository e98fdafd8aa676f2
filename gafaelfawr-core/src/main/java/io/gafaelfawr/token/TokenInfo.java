package io.gafaelfawr.token;

import java.time.Instant;
import java.util.Optional;

/** A listed token. */
public record TokenInfo(TokenSummary summary, Instant created, Optional<Instant> lastUsed) {}
