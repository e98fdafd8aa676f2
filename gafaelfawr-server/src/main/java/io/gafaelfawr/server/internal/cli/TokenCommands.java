package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import io.gafaelfawr.adapters.http.internal.InfoViews;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

/** The commands that list and revoke tokens. */
final class TokenCommands {
  private TokenCommands() {}

  @Command(name = "list-tokens", description = "List a user's tokens, newest first.")
  static final class ListTokens extends ReportCommand {
    @Parameters(paramLabel = "USERNAME", description = "The owner.")
    @Nullable Username username;

    @Override
    void run() {
      Username owner = requireNonNull(username);
      withExistingSite(
          site -> {
            List<TokenInfo> tokens = site.gate().tokens().list(Caller.internal(), owner);
            report(
                Json.array().addAll(tokens.stream().map(InfoViews::token).toList()),
                tokens.isEmpty() ? owner + " has no tokens.\n" : table(tokens));
          });
    }

    private static String table(List<TokenInfo> tokens) {
      var rows = new ArrayList<List<String>>();
      rows.add(List.of("KEY", "TYPE", "CREATED", "LAST USED", "EXPIRES", "SCOPES", "NAME"));
      for (TokenInfo info : tokens) {
        TokenSummary token = info.summary();
        rows.add(
            List.of(
                token.key().value(),
                Text.lower(token.type()),
                info.created().toString(),
                info.lastUsed().map(Instant::toString).orElse("never"),
                token.grant().expires().map(Instant::toString).orElse("never"),
                token.grant().scopes().isEmpty() ? "-" : token.grant().scopes().toString(),
                token.name().or(token::service).or(token::client).orElse("-")));
      }
      return Terminal.table(rows);
    }
  }

  @Command(
      name = "revoke-token",
      description = "Revoke a token, and every token that was delegated from it.",
      preprocessor = DashedKey.class)
  static final class Revoke extends ReportCommand {
    /** Text, since the parser would quote a value that it cannot convert. */
    @Parameters(paramLabel = "KEY", description = "The token's key, as list-tokens shows it.")
    String typed = "";

    @Override
    void run() {
      TokenKey key = key();
      withExistingSite(
          site -> {
            TokenService tokens = site.gate().tokens();
            TokenInfo info =
                tokens
                    .find(Caller.internal(), key)
                    .orElseThrow(
                        () ->
                            new CommandFailedException(
                                "No listed token has that key. It may be revoked already, or another site's."));
            TokenSummary token = info.summary();
            tokens.revoke(Caller.internal(), token.username(), key);
            report(
                InfoViews.token(info),
                "Revoked the %s token %s of %s, and any that were delegated from it.\n"
                    .formatted(Text.lower(token.type()), key, token.username()));
          });
    }

    /** Whoever has found a leaked token has all of it, so that will do too. */
    private TokenKey key() {
      String text = typed.strip();
      return Token.tryParse(text).map(Token::key).orElseGet(() -> TokenKey.of(text));
    }
  }

  /** Moves a key that begins with a dash behind {@code --}, where it is not taken for a flag. */
  static final class DashedKey implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // The parser's own type. The last argument is at the bottom.
    public boolean preprocess(
        Stack<String> arguments, CommandSpec command, ArgSpec unused, Map<String, Object> info) {
      Optional<String> key =
          arguments.stream().filter(word -> word.matches("-[\\w-]{21}")).findFirst();
      if (key.isPresent() && !arguments.contains("--")) {
        arguments.remove(key.get());
        arguments.addAll(0, List.of(key.get(), "--"));
      }
      return false;
    }
  }
}
