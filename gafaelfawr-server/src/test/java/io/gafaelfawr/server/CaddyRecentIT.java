package io.gafaelfawr.server;

import io.gafaelfawr.testing.Programs;
import java.nio.file.Path;

/**
 * The first Caddy whose {@code copy_headers} removes the client's header beforehand. It also stands
 * for the sites that have one port.
 */
class CaddyRecentIT extends CaddyIT {
  @Override
  Path program() {
    return Programs.release("caddy", "2.11.2");
  }

  @Override
  boolean hasDecisionPort() {
    return false;
  }
}
