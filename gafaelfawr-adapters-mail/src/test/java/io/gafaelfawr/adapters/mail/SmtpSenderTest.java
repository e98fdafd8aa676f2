package io.gafaelfawr.adapters.mail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.notice.MailSender.Message;
import io.gafaelfawr.testing.Daemon;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmtpSenderTest {
  private static SmtpSender.Builder at(int port) {
    return SmtpSender.builder("smtp://127.0.0.1:" + port).from("gate@example.org");
  }

  @Test
  void aUrlGivesItsParts() {
    assertThat(SmtpUrl.parse("smtp://a+b@c.example@mail.example:587/"))
        .isEqualTo(new SmtpUrl(false, Optional.of("a+b@c.example"), "mail.example", 587));
    assertThat(SmtpUrl.parse("SMTPS://a%40c@[::1]"))
        .isEqualTo(new SmtpUrl(true, Optional.of("a@c"), "::1", 465))
        .matches(SmtpUrl::isLoopback);
    assertThat(SmtpUrl.parse("smtp://127.0.0.1.example").isLoopback()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "smtp://a:hunter2@b",
        "smtp://a:hunter2/#@@b",
        "smtp://a:hunter2",
        "smtp://b?password=hunter2",
        "smtp://%hunter2@b",
        "smtp://b:70000",
        "hunter2"
      })
  void aWrongUrlIsNotQuoted(String url) {
    assertThatThrownBy(() -> SmtpSender.builder(url))
        .hasMessageStartingWith("must")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "ada",
        "a@b.example, c@d.example",
        "all: a@b.example;",
        "a@b.example\n",
        "a@b.example\r\nBcc: c@d.example",
        "Ada <a@b.example>",
        "a%c.example@b.example",
        "=?utf-8?q?a=40c?=@b.example",
        "zoë@b.example"
      })
  void whatIsNotOnePlainAddressIsRefusedBeforeConnecting(String to) {
    assertThatThrownBy(() -> at(Daemon.freePort()).build().send(new Message("a", to, "b", "c")))
        .isInstanceOf(RefusedException.class);
  }

  @Test
  void theLibraryReadsEveryPlainAddressAsItself() throws AddressException {
    var random = new Random(1);
    String letters = "aaaabbbb1111..@@@-_+'=?/,;:<>()\"\\ \n";
    int accepted = 0;
    for (int i = 0; i < 20_000; i++) {
      var text = new StringBuilder();
      random.ints(7, 0, letters.length()).forEach(at -> text.append(letters.charAt(at)));
      if (Mailbox.isPlain(text.toString())) {
        accepted++;
        assertThat(InternetAddress.parse(text.toString(), true))
            .extracting(InternetAddress::getAddress)
            .containsExactly(text.toString());
      }
    }
    assertThat(accepted).isGreaterThan(20);
  }

  @Test
  void aSilentServerIsGivenUpOn() throws IOException {
    try (var silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(at(silent.getLocalPort()).timeout(Duration.ofMillis(200)).build().probe().remark())
          .contains("did not answer in time");
    }
  }
}
