package io.gafaelfawr.openid.internal;

import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.openid.CodeStore;
import io.gafaelfawr.openid.DeviceStore;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.quota.RequestCounter;
import java.util.Optional;

/** The provider's settings, and where it keeps things. */
public record OpenIdPorts(
    OpenIdSettings settings,
    ClientStore clients,
    CodeStore codes,
    Optional<DeviceStore> devices,
    RequestCounter counter) {}
