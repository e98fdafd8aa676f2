package io.gafaelfawr.openid;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.AdminLog;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The clients that are managed at run time. Calls block, and fail with {@link
 * UnavailableException}.
 */
public interface ClientStore {
  Optional<OpenIdClient> find(String id);

  List<OpenIdClient> list();

  /**
   * Passes a client, or nothing, to a function while no other process can change it, and stores
   * what comes back. Inside {@link AdminLog#record}, it joins that transaction.
   */
  void change(String id, UnaryOperator<Optional<OpenIdClient>> change);
}
