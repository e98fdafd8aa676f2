package io.gafaelfawr;

import io.gafaelfawr.openid.DeviceStore;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Devices' requests in memory. */
final class MemoryDevices implements DeviceStore {
  private final Map<String, Request> requests = new HashMap<>();

  @Override
  public boolean add(Request request) {
    return requests.putIfAbsent(request.userCode(), request) == null;
  }

  @Override
  public Optional<Request> find(String userCode) {
    return Optional.ofNullable(requests.get(userCode));
  }

  @Override
  public boolean replace(Request expected, Request changed) {
    return requests.replace(expected.userCode(), expected, changed);
  }
}
