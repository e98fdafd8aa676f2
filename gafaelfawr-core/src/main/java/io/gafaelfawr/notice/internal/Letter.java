package io.gafaelfawr.notice.internal;

/**
 * What a person is told of one event.
 *
 * @param subject has no text of any user's
 * @param advice what the reader can do about it
 */
public record Letter(String subject, String text, String advice) {
  @Override
  public String toString() {
    return subject;
  }
}
