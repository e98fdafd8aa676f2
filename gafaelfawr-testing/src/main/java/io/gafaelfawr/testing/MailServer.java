package io.gafaelfawr.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Debian's aiosmtpd on loopback. It passes nothing on, and looks up no name. It answers the
 * recipient {@code rcpt-CODE@…} with that code, and a message for {@code data-CODE@…} likewise.
 */
public final class MailServer implements AutoCloseable {
  public static final String USER = "gate@example.org";
  public static final String PASSWORD = "pass wörd:1";

  /** With TLS of either kind, the server also insists on the password. */
  public enum Security {
    NONE,
    STARTTLS,
    TLS
  }

  /** A message as Python's parser reads it, with the recipients of its envelope. */
  public record Mail(List<String> to, Map<String, String> headers, String text) {}

  private static final String PROGRAM =
      """
      import asyncio, email, email.policy, json, ssl, sys
      from aiosmtpd.smtp import SMTP, AuthResult

      port, security, certificate, key, inbox = sys.argv[1:]
      tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
      tls.load_cert_chain(certificate, key)

      def scripted(stage, address):
          name = address.split("@")[0]
          return name.startswith(stage) and name[5:].replace("-", " ") + " As asked"

      class Handler:
          async def handle_RCPT(self, server, session, envelope, address, options):
              envelope.rcpt_tos.append(address)
              return scripted("rcpt-", address) or "250 OK"

          async def handle_DATA(self, server, session, envelope):
              if reply := scripted("data-", envelope.rcpt_tos[0]):
                  return reply
              mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
              headers = {name: "|".join(mail.get_all(name)) for name in mail}
              with open(inbox, "a") as file:
                  print(json.dumps(dict(to=envelope.rcpt_tos, headers=headers, text=mail.get_content())), file=file)
              return "250 OK"

      def log_in(server, session, envelope, mechanism, given):
          return AuthResult(success=(given.login.decode(), given.password.decode()) == ("%s", "%s"), handled=False)

      def session():
          return SMTP(Handler(), hostname="mail.test", authenticator=log_in, auth_required=security != "NONE",
                      auth_require_tls=security != "TLS", require_starttls=True,
                      tls_context=tls if security == "STARTTLS" else None)

      async def serve():
          server = await asyncio.get_running_loop().create_server(
              session, "127.0.0.1", int(port), ssl=tls if security == "TLS" else None)
          await server.serve_forever()

      asyncio.run(serve())
      """
          .formatted(USER, PASSWORD);

  public final int port = Daemon.freePort();
  public final String url;
  public final Daemon daemon;
  private final Path inbox;

  public MailServer(Path folder, Security security, Certificates tls) throws IOException {
    Path home = Files.createTempDirectory(folder, "mail");
    inbox = Files.createFile(home.resolve("inbox"));
    url =
        "%s://%s127.0.0.1:%s"
            .formatted(
                security == Security.TLS ? "smtps" : "smtp",
                security == Security.NONE ? "" : USER + "@",
                port);
    daemon =
        new Daemon(
            port,
            home.resolve("log"),
            Map.of(),
            Programs.debian("python3"),
            Files.writeString(home.resolve("server.py"), PROGRAM),
            port,
            security,
            tls.certificate(),
            tls.key(),
            inbox);
  }

  public List<Mail> received() {
    try {
      String text = Files.readString(inbox);
      var mails = new ArrayList<Mail>();
      for (String line : text.substring(0, text.lastIndexOf('\n') + 1).lines().toList()) {
        mails.add(Client.JSON.readValue(line, Mail.class));
      }
      return mails;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    daemon.close();
  }
}
