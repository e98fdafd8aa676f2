package io.gafaelfawr.openid;

import io.gafaelfawr.secret.Secret;

/** The ID and secret that a client presents. Either may be empty. */
public record ClientCredentials(String id, Secret secret) {}
