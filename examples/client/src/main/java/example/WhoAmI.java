package example;

import io.gafaelfawr.account.Profile;
import io.gafaelfawr.client.GafaelfawrClient;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import java.util.Optional;

/** Prints whose token is in {@code GAFAELFAWR_TOKEN}, by asking the gateway at a URL. */
public final class WhoAmI {
  private WhoAmI() {}

  public static void main(String[] args) {
    Optional<Token> token =
        Optional.ofNullable(System.getenv("GAFAELFAWR_TOKEN"))
            .map(String::strip)
            .flatMap(Token::tryParse);
    if (args.length != 1 || token.isEmpty()) {
      System.err.println(
          "Give the gateway's URL as the argument, and a token in GAFAELFAWR_TOKEN.");
      System.exit(2);
    }
    System.out.println(describe(GafaelfawrClient.of(args[0]), token.orElseThrow()));
  }

  static String describe(GafaelfawrClient client, Token token) {
    try {
      Profile user = client.userInfo(token);
      Scopes scopes = client.tokenInfo(token).summary().grant().scopes();
      return user.username() + " is in " + user.metadata().groupNames() + " and may " + scopes;
    } catch (RefusedException e) {
      return "Refused: " + e.reason();
    } catch (UnavailableException e) {
      return "Try again later. " + e.getMessage();
    }
  }
}
