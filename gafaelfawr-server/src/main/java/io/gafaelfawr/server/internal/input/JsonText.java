package io.gafaelfawr.server.internal.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;

/** Parses JSON that a person or a client wrote. */
public final class JsonText {
  private static final ObjectMapper STRICT =
      JsonMapper.builder()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private JsonText() {}

  /** Returns the tree, or throws with a message that gives the place but quotes nothing. */
  public static JsonNode parse(String text) {
    try {
      return STRICT.readTree(text);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String what =
          String.valueOf(e.getOriginalMessage()).startsWith("Duplicate")
              ? "a key appears twice"
              : "not valid JSON";
      throw new IllegalArgumentException(
          at == null
              ? "JSON that is nested too deeply or has too long a value"
              : what + " at line " + at.getLineNr() + ", column " + at.getColumnNr());
    }
  }
}
