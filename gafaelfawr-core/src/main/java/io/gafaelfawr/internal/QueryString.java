package io.gafaelfawr.internal;

import com.google.common.net.PercentEscaper;
import java.util.Optional;
import java.util.StringJoiner;

/** Builds the query of a rule. No value can end the query, or a string that it is quoted in. */
public final class QueryString {
  private static final PercentEscaper ESCAPER = new PercentEscaper("-._~:/", true);

  private final StringJoiner text = new StringJoiner("&");

  public QueryString add(String name, Object value) {
    text.add(name + "=" + ESCAPER.escape(value.toString()));
    return this;
  }

  public QueryString addAll(String name, Iterable<?> values) {
    values.forEach(value -> add(name, value));
    return this;
  }

  public QueryString addIfPresent(String name, Optional<?> value) {
    value.ifPresent(present -> add(name, present));
    return this;
  }

  public QueryString addIf(boolean condition, String name, Object value) {
    return condition ? add(name, value) : this;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
