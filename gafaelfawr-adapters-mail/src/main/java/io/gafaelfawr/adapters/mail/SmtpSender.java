package io.gafaelfawr.adapters.mail;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.notice.MailSender;
import io.gafaelfawr.secret.Secret;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.eclipse.angus.mail.smtp.SMTPTransport;

/**
 * Hands each message to one mail server, on a connection of its own. The server's certificate must
 * bear its name, and is checked by the process's default {@link javax.net.ssl.SSLContext}.
 */
public final class SmtpSender implements MailSender {
  private static final Duration LONGEST = Duration.ofSeconds(25);
  private static final int AUTHENTICATION_REQUIRED = 530;

  private final SmtpUrl url;
  private final Mailbox from;
  private final Optional<Secret> password;
  private final Duration timeout;

  private SmtpSender(Builder builder, Mailbox from) {
    this.url = builder.url;
    this.from = from;
    this.password = builder.password;
    this.timeout = builder.timeout;
  }

  /**
   * Starts a sender for {@code smtp://[user@]host[:port]}, which insists on STARTTLS except on
   * loopback, or for {@code smtps://}, which begins with TLS. The default ports are 25 and 465.
   */
  public static Builder builder(String url) {
    return new Builder(SmtpUrl.parse(url));
  }

  /** A sender's settings. A wrong one throws {@link IllegalArgumentException}. */
  public static final class Builder {
    private final SmtpUrl url;
    private Optional<Mailbox> from = Optional.empty();
    private Optional<Secret> password = Optional.empty();
    private Duration timeout = LONGEST;

    private Builder(SmtpUrl url) {
      this.url = url;
    }

    /** Sets the sender, which is required: an address, or {@code Name <address>}. */
    public Builder from(String mailbox) {
      from = Optional.of(Mailbox.parse(mailbox));
      return this;
    }

    /** Sets the password of the URL's user. */
    public Builder password(Secret secret) {
      password = Optional.of(secret);
      return this;
    }

    /** Shortens the time that one message may take in all, which is 25 seconds. */
    public Builder timeout(Duration limit) {
      checkArgument(
          limit.toMillis() > 0 && limit.compareTo(LONGEST) <= 0,
          "the timeout must be above zero, and at most 25 seconds");
      timeout = limit;
      return this;
    }

    /** Returns the sender, and opens no connection. */
    public SmtpSender build() {
      checkArgument(
          url.user().isEmpty() || password.isPresent(),
          "the URL names a user, but there is no password; give it in GAFAELFAWR_MAIL_PASSWORD");
      checkArgument(
          url.user().isPresent() || password.isEmpty(),
          "there is a password, but the URL names no user, as smtp://user@host does");
      return new SmtpSender(
          this, from.orElseThrow(() -> new IllegalArgumentException("from is required")));
    }
  }

  @Override
  public void send(Message message) {
    if (!Mailbox.isPlain(message.to())) {
      throw RefusedException.denied(
          "The recipient must be one plain address in ASCII, like ada@example.org");
    }
    converse(Optional.of(message));
  }

  /** Connects and logs in, and sends no message. */
  public Probe probe() {
    try {
      return new Probe(
          "Mail",
          true,
          url
              + (converse(Optional.empty()) ? " answers over TLS" : " answers without TLS")
              + (password.isPresent() ? ", and accepts the password" : ""));
    } catch (UnavailableException e) {
      return new Probe("Mail", false, e.getMessage() + ". Check the mail settings.");
    }
  }

  /** Returns whether the connection was encrypted. */
  private boolean converse(Optional<Message> message) {
    var line = new Line(timeout);
    try {
      Session session = Session.getInstance(properties(line));
      var transport = new SMTPTransport(session, null);
      transport.connect(
          url.host(),
          url.port(),
          url.user().orElse(null),
          password.map(Secret::reveal).orElse(null));
      if (password.isPresent()
          && !transport.supportsExtension("AUTH")
          && !transport.supportsExtension("AUTH=LOGIN")) {
        throw unavailable("offers no way to log in");
      }
      boolean encrypted = transport.isSSL();
      if (message.isPresent()) {
        var letter = new Letter(session, from, message.get());
        transport.sendMessage(letter, letter.getAllRecipients());
      }
      quit(transport);
      return encrypted;
    } catch (MessagingException | IOException e) {
      throw line.hasTimedOut() ? unavailable("did not answer in time") : failure(e);
    } finally {
      line.close();
    }
  }

  private static void quit(SMTPTransport transport) {
    try {
      transport.close();
    } catch (MessagingException ignored) {
      // The server has the message, so a failure here must not cause a second one.
    }
  }

  private Properties properties(Line line) {
    var properties = new Properties();
    properties.put("mail.smtp.socketFactory", line);
    properties.put("mail.smtp.socketFactory.fallback", false);
    properties.put("mail.smtp.ssl.enable", url.implicitTls());
    properties.put("mail.smtp.ssl.checkserveridentity", true);
    properties.put("mail.smtp.starttls.required", !url.isLoopback());
    // A local relay's certificate is seldom a trusted one, and matters only to a password.
    properties.put("mail.smtp.starttls.enable", password.isPresent());
    properties.put("mail.smtp.auth.mechanisms", "PLAIN LOGIN");
    // Without this, the library looks up this host's name.
    properties.put("mail.smtp.localhost", from.domain());
    return properties;
  }

  /** No cause is attached, since its message may quote whatever the server chose to echo. */
  private RuntimeException failure(Exception failure) {
    if (failure instanceof AuthenticationFailedException) {
      return unavailable("does not accept the username and password by PLAIN or LOGIN");
    }
    List<Throwable> causes = Throwables.getCausalChain(failure);
    for (Throwable cause : causes) {
      // Only 5.1 and 5.2 are about the mailbox. Any other refusal may be one to relay for us.
      if (cause instanceof SMTPAddressFailedException reply
          && said(reply).matches("5\\d\\d[ -]5\\.[12]\\..*")) {
        return refused("the recipient", reply);
      }
      if (cause instanceof SMTPSendFailedException reply
          && isPermanent(reply.getReturnCode())
          && !reply.getCommand().startsWith("MAIL")
          && !said(reply).matches("\\d+[ -]5\\.4\\..*")) {
        return refused("the message", reply);
      }
    }
    Throwable root = Throwables.getRootCause(failure);
    if (causes.stream().anyMatch(GeneralSecurityException.class::isInstance)) {
      return unavailable("has a certificate that is not trusted for that name: " + said(root));
    }
    return unavailable(
        root instanceof UnknownHostException ? "has an unknown name" : "failed: " + said(root));
  }

  private static boolean isPermanent(int code) {
    return code / 100 == 5 && code != AUTHENTICATION_REQUIRED;
  }

  private String said(Throwable cause) {
    String text = String.valueOf(cause.getMessage());
    String hidden = password.map(secret -> text.replace(secret.reveal(), "…")).orElse(text);
    // A filter may quote the link that it dislikes, and an invitation's is a secret.
    return Ascii.truncate(
        hidden.replaceAll("https?://\\S+", "…").replaceAll("[\\s\\p{Cc}]+", " ").strip(), 300, "…");
  }

  private RefusedException refused(String what, Throwable reply) {
    return RefusedException.denied(
        "The mail server at " + url + " rejects " + what + ": " + said(reply));
  }

  private UnavailableException unavailable(String what) {
    return new UnavailableException(
        UnavailableException.Source.MAIL, "The mail server at " + url + " " + what);
  }
}
