package io.gafaelfawr.account;

import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/** A user's metadata and quota. */
public record Profile(
    Username username,
    UserMetadata metadata,
    Optional<Quota> quota,
    Optional<Username> impersonator) {}
