package io.gafaelfawr.testing;

import io.gafaelfawr.testing.Stub.Answer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Stands in for GitHub Enterprise Server, which cannot run here. A login's code is its username,
 * and everyone is in the same teams, which come two to a page.
 */
public final class FakeGitHub implements AutoCloseable {
  public final List<String> teams = new CopyOnWriteArrayList<>(List.of("science"));
  public final List<String> revoked = new CopyOnWriteArrayList<>();

  private static final long ADA = 3_000_000_000L;

  /** The ID of whoever logs in. While it is zero, each login has its own. */
  public volatile long id;

  public volatile boolean emailVerified = true;

  /** If set, the answer to every request for teams after the first page. */
  public volatile Answer laterPages;

  private final Stub stub = new Stub(this::answer);
  public final String url = stub.url;

  private Answer answer(Stub.Seen request) {
    String authorization = String.valueOf(request.headers().getFirst("Authorization"));
    String login = authorization.replaceFirst(".*gho_", "");
    return switch (request.method() + " " + request.uri().getPath()) {
      case "POST /login/oauth/access_token" ->
          Answer.ok(
              request.form().get("client_secret").equals("client-secret")
                      && !request.form().get("code").equals("bad")
                  ? Map.of("access_token", "gho_" + request.form().get("code"))
                  : Map.of("error", "bad_verification_code"));
      case "GET /api/v3/user" ->
          Answer.ok(Map.of("login", login, "id", idOf(login), "name", "Test\nPerson"));
      case "GET /api/v3/user/emails" ->
          Answer.ok(
              List.of(
                  Map.of("email", "old@example.org", "primary", false, "verified", true),
                  Map.of("email", "main@example.org", "primary", true, "verified", emailVerified)));
      case "GET /api/v3/user/teams" ->
          teams(Integer.parseInt(request.query().getOrDefault("page", "1")));
      case "DELETE /api/v3/applications/client-id/grant" -> {
        boolean ours = authorization.equals(Client.basic("client-id", "client-secret"));
        yield Answer.status(
            ours && revoked.add(request.body().replaceAll(".*gho_|\"}", "")) ? 204 : 401);
      }
      default -> Answer.status(404);
    };
  }

  private Answer teams(int page) {
    if (page > 1 && laterPages != null) {
      return laterPages;
    }
    Object body =
        teams.stream()
            .skip(2L * (page - 1))
            .limit(2)
            .map(
                slug ->
                    Map.of(
                        "id",
                        700 + teams.indexOf(slug),
                        "slug",
                        slug,
                        "name",
                        slug,
                        "organization",
                        Map.of("login", "Lab", "id", 1)))
            .toList();
    return new Answer(
        200,
        body,
        2 * page < teams.size()
            ? Map.of(
                "Link", "<" + url + "/api/v3/user/teams?page=" + (page + 1) + ">; rel=\"next\"")
            : Map.of());
  }

  private long idOf(String login) {
    return id != 0
        ? id
        : ADA + ((login.toLowerCase(Locale.ROOT).hashCode() - "ada".hashCode()) & 0xffffff);
  }

  @Override
  public void close() {
    stub.close();
  }
}
