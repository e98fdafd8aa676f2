package io.gafaelfawr.adapters.mail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.notice.MailSender.Message;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.MailServer;
import io.gafaelfawr.testing.MailServer.Security;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SmtpSenderIT {
  @TempDir static Path folder;
  private static Certificates tls;
  private static SSLContext usual;

  @BeforeAll
  static void trustTheServer() throws Exception {
    tls = Certificates.make(folder, "ip:127.0.0.1");
    usual = SSLContext.getDefault();
    SSLContext.setDefault(tls.trust());
  }

  @AfterAll
  static void restoreTrust() {
    SSLContext.setDefault(usual);
  }

  private static SmtpSender sender(String url, String password) {
    SmtpSender.Builder builder = SmtpSender.builder(url).from("Tŷ, Ltd <gate@example.org>");
    return (url.contains("@") ? builder.password(Secret.of(password)) : builder).build();
  }

  private static Message to(String address) {
    return new Message("a-1", address, "Café\r\nBcc: eve@example.org", "Zoë\n.\nlast\n");
  }

  @ParameterizedTest
  @EnumSource
  void aMessageArrivesAsItWasWritten(Security security) throws IOException {
    try (var server = new MailServer(folder, security, tls)) {
      SmtpSender sender = sender(server.url, MailServer.PASSWORD);
      assertThat(sender.probe().remark())
          .endsWith(security == Security.NONE ? "without TLS" : "TLS, and accepts the password");
      sender.send(to("o'neil+x@example.org"));
      assertThat(server.received()).hasSize(1);
      MailServer.Mail mail = server.received().get(0);
      assertThat(mail.to()).containsExactly("o'neil+x@example.org");
      assertThat(mail.text()).isEqualToNormalizingNewlines("Zoë\n.\nlast\n");
      assertThat(mail.headers())
          .containsEntry("From", "\"Tŷ, Ltd\" <gate@example.org>")
          .containsEntry("Subject", "Café Bcc: eve@example.org")
          .containsEntry("Message-ID", "<a-1@example.org>")
          .containsEntry("Auto-Submitted", "auto-generated")
          .containsKey("Date")
          .doesNotContainKey("Bcc");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"STARTTLS", "TLS"})
  void aWrongPasswordNameOrAuthorityIsAnOutage(Security security) throws Exception {
    try (var server = new MailServer(folder, security, tls)) {
      assertThatThrownBy(() -> sender(server.url, "hunter2").send(to("ada@example.org")))
          .isInstanceOf(UnavailableException.class)
          .hasMessageContaining("does not accept the username and password")
          .hasNoCause();
      String otherName = server.url.replace("127.0.0.1", "localhost");
      assertThat(sender(otherName, MailServer.PASSWORD).probe().remark()).contains("not trusted");
      SSLContext.setDefault(usual);
      assertThat(sender(server.url, MailServer.PASSWORD).probe().remark()).contains("not trusted");
    } finally {
      SSLContext.setDefault(tls.trust());
    }
  }

  @Test
  void onlyARejectionForGoodIsARefusal() throws IOException {
    try (var server = new MailServer(folder, Security.NONE, tls)) {
      SmtpSender sender = sender(server.url, "");
      for (String name : List.of("rcpt-550-5.1.1", "data-554-5.7.1")) {
        assertThatThrownBy(() -> sender.send(to(name + "@example.org")), name)
            .isInstanceOf(RefusedException.class)
            .hasMessageContaining("As asked");
      }
      for (String name :
          List.of("rcpt-450", "rcpt-530", "rcpt-550", "rcpt-554-5.7.1", "data-451")) {
        assertThatThrownBy(() -> sender.send(to(name + "@example.org")), name)
            .isInstanceOf(UnavailableException.class)
            .hasMessageContaining("As asked");
      }
      assertThat(sender(server.url.replace("//", "//ada@"), "hunter2").probe().remark())
          .contains("offers no way to log in");
      // Java reads this as 127.0.0.1 with no lookup, but it is not spelled as loopback is.
      assertThat(sender(server.url.replace("127.0.0.1", "127.1"), "").probe().remark())
          .contains("STARTTLS is required");
      assertThat(server.received()).isEmpty();
    }
  }
}
