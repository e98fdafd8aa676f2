package io.gafaelfawr.site.internal.config;

import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.mail.SmtpSender;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.notice.MailSender;
import io.gafaelfawr.secret.Secret;
import java.util.Optional;
import java.util.function.Supplier;

/** The mail server, in types that an application has even if it lacks the adapter. */
public record MailSettings(MailSender sender, Supplier<Probe> probe) {
  static Optional<MailSettings> read(Input block, Environment env) {
    if (!block.isSet()) {
      return Optional.empty();
    }
    if (!Artifact.MAIL.serves(block)) {
      block.ignore();
      return Optional.empty();
    }
    Input from = block.at("from").required();
    Optional<Secret> password = Environment.secret(env.over(block.at("password"), "MAIL_PASSWORD"));
    Optional<SmtpSender.Builder> server = block.at("url").required().as(SmtpSender::builder);
    return from.as(text -> server.map(builder -> builder.from(text)))
        .flatMap(builder -> builder)
        .flatMap(builder -> block.attempt(password.map(builder::password).orElse(builder)::build))
        .map(sender -> new MailSettings(sender, sender::probe));
  }
}
