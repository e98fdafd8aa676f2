package io.gafaelfawr.notice;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;

/** Hands messages to a mail server. */
public interface MailSender {
  /**
   * A message in plain text.
   *
   * @param id the same whenever this message is tried, of letters, digits, {@code -} and {@code _}
   * @param to an address as a provider, the directory or an administrator gave it, unchecked
   */
  record Message(String id, String to, String subject, String text) {
    @Override
    public String toString() {
      // An invitation's text holds a secret.
      return "message " + id;
    }
  }

  /**
   * Sends a message to exactly one address. It blocks, for half a minute at most.
   *
   * @throws RefusedException if that address is malformed or the server rejects it for good
   * @throws UnavailableException if the message may get through later
   */
  void send(Message message);
}
