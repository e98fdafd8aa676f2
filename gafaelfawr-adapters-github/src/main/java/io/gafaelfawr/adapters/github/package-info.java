/**
 * Login with GitHub or GitHub Enterprise Server: {@link io.gafaelfawr.adapters.github.GitHubLogin}.
 */
@NullMarked
package io.gafaelfawr.adapters.github;

import org.jspecify.annotations.NullMarked;
