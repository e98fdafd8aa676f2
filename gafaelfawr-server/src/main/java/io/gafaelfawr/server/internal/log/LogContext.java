package io.gafaelfawr.server.internal.log;

import com.google.common.collect.ImmutableMap;
import com.google.common.net.InetAddresses;
import io.gafaelfawr.token.TokenData;
import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The fields that every line gets while this thread serves one request. */
public final class LogContext {
  private static final ThreadLocal<Map<String, Object>> FIELDS =
      ThreadLocal.withInitial(LinkedHashMap::new);

  private LogContext() {}

  public static void begin(String method, String url, Optional<InetAddress> address) {
    put(
        "httpRequest",
        ImmutableMap.of(
            "requestMethod",
            method,
            "requestUrl",
            url,
            "remoteIp",
            address.map(InetAddresses::toAddrString).orElse("")));
  }

  public static void identify(TokenData token) {
    put("user", token.username());
    put("token", token.key());
    token.impersonator().ifPresent(admin -> put("impersonator", admin));
  }

  public static void put(String name, Object value) {
    FIELDS.get().put(name, value);
  }

  public static void end() {
    FIELDS.get().clear();
  }

  static Map<String, Object> fields() {
    return FIELDS.get();
  }
}
