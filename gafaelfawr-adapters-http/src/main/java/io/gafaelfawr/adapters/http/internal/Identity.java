package io.gafaelfawr.adapters.http.internal;

import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserMetadata;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What a guard has learnt of whoever passed.
 *
 * @param metadata may block and fail, as may {@code groups}
 */
public record Identity(
    TokenSummary token,
    boolean byCookie,
    Optional<String> email,
    Optional<Token> delegated,
    Supplier<UserMetadata> metadata,
    Supplier<List<GroupName>> groups) {}
