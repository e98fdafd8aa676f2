package io.gafaelfawr.adapters.mail;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gafaelfawr.notice.MailSender;
import jakarta.activation.DataHandler;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.IOException;

/** A message with its headers. */
final class Letter extends MimeMessage {
  private final String id;

  Letter(Session session, Mailbox from, MailSender.Message message)
      throws MessagingException, IOException {
    super(session);
    checkArgument(message.id().matches("[\\w-]+"), "A message's id has a forbidden character");
    id = "<" + message.id() + "@" + from.domain() + ">";
    setFrom(
        new InternetAddress(from.address(), from.name().isEmpty() ? null : from.name(), "UTF-8"));
    setRecipient(RecipientType.TO, new InternetAddress(message.to(), true));
    setSubject(message.subject().replaceAll("[\\p{Cc}\\v]+", " "), "UTF-8");
    setHeader("Auto-Submitted", "auto-generated");
    setDataHandler(
        new DataHandler(
            new ByteArrayDataSource(
                message.text().replaceAll("\r\n?|\n", "\r\n").getBytes(UTF_8),
                "text/plain; charset=UTF-8")));
    saveChanges();
  }

  /** The library's own would look up this host's name, and differ with each try. */
  @Override
  protected void updateMessageID() throws MessagingException {
    setHeader("Message-ID", id);
  }
}
