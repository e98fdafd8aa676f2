package io.gafaelfawr.adapters.javalin.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryService;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The histories, filtered and paged alike. */
public record HistoryRoutes(HistoryService history) {
  private static final int STREAMED_PAGE = 1000;

  public void addTo(Router router) {
    String user = Router.API + "/users/{username}";
    router.get(
        Router.API + "/history/token-changes",
        call -> everyone(call, history::changes, Views::change));
    router.get(
        user + "/token-change-history", call -> oneUser(call, history::changes, Views::change));
    router.get(
        Router.API + "/history/token-auth", call -> everyone(call, history::uses, Views::use));
    router.get(user + "/token-auth-history", call -> oneUser(call, history::uses, Views::use));
    router.get(
        Router.API + "/history/admins",
        call -> everyone(call, history::adminEvents, Views::adminEvent));
    router.get(user + "/tokens/{key}/change-history", this::oneToken);
  }

  private static <T> void everyone(
      Call call, BiFunction<Caller, HistoryFilter, History<T>> open, Function<T, JsonNode> view) {
    Caller caller = call.adminOrBootstrap();
    Input query = call.query();
    HistoryFilter filter = filter(query);
    filter = call.username(query.at("username")).map(filter::username).orElse(filter);
    filter = query.at("actor").as(filter::actor).orElse(filter);
    reply(call, query, open.apply(caller, filter), view);
  }

  private static <T> void oneUser(
      Call call, BiFunction<Caller, HistoryFilter, History<T>> open, Function<T, JsonNode> view) {
    Caller caller = call.caller();
    Input query = call.query();
    reply(call, query, open.apply(caller, filter(query).username(call.username())), view);
  }

  private void oneToken(Call call) {
    History<TokenChange> changes =
        history.changes(
            call.caller(), HistoryFilter.ALL.username(call.username()).key(call.key(), false));
    if (changes.page(Optional.empty(), 1).entries().isEmpty()) {
      throw Refusal.of(404, "not_found", "The user has no such token", "path", "key").thrown();
    }
    reply(call, call.query(), changes, Views::change);
  }

  static HistoryFilter filter(Input query) {
    HistoryFilter filter =
        query
            .at("key")
            .as(TokenKey::of)
            .map(key -> HistoryFilter.ALL.key(key, true))
            .orElse(HistoryFilter.ALL);
    filter = query.at("since").time().map(filter::since).orElse(filter);
    filter = query.at("until").time().map(filter::until).orElse(filter);
    filter =
        query
            .at("token_type")
            .as(text -> Text.constant(TokenType.class, text))
            .map(filter::type)
            .orElse(filter);
    Input address = query.at("ip_address");
    try {
      return address.text().map(IpNetwork::parse).map(filter::network).orElse(filter);
    } catch (IllegalArgumentException e) {
      address.reject("invalid_ip_address", String.valueOf(e.getMessage()));
      return filter;
    }
  }

  static <T> void reply(Call call, Input query, History<T> entries, Function<T, JsonNode> view) {
    Optional<Cursor> cursor = query.at("cursor").as(Cursor::parse);
    Optional<Long> limit = query.at("limit").integer(1);
    query.findings().check();
    if (limit.isEmpty() && cursor.filter(Cursor::backwards).isEmpty()) {
      stream(call, entries, cursor, view);
      return;
    }
    History.Page<T> page =
        entries.page(cursor, (int) Math.min(History.MAX_PAGE, limit.orElse(Long.MAX_VALUE)));
    List<String> ignored = query.unknownKeys();
    var links = new StringJoiner(", ").add(link(call, ignored, Optional.empty(), "first"));
    if (page.next().isPresent()) {
      links.add(link(call, ignored, page.next(), "next"));
    }
    if (page.previous().isPresent()) {
      links.add(link(call, ignored, page.previous(), "prev"));
    }
    HistoryStore.Total total = entries.total(page);
    call.context
        .header("Link", links.toString())
        .header("X-Total-Count", Long.toString(total.entries()));
    if (total.estimated()) {
      call.context.header("X-Total-Count-Estimated", "true");
    }
    call.json(page.entries(), view);
  }

  /** Sends every entry, with only one page of them in memory. */
  private static <T> void stream(
      Call call, History<T> entries, Optional<Cursor> start, Function<T, JsonNode> view) {
    History.Page<T> page = entries.page(start, STREAMED_PAGE);
    OutputStream out = call.context.contentType("application/json").outputStream();
    try {
      out.write('[');
      for (boolean first = true; ; page = entries.page(page.next(), STREAMED_PAGE)) {
        for (T entry : page.entries()) {
          if (!first) {
            out.write(',');
          }
          first = false;
          out.write(Json.bytes(view.apply(entry)));
        }
        if (page.next().isEmpty()) {
          break;
        }
      }
      out.write(']');
    } catch (IOException e) {
      throw Refusal.of(400, "invalid_request", "The client stopped reading").thrown();
    }
  }

  static String link(Call call, List<String> ignored, Optional<?> cursor, String relation) {
    var query = new StringJoiner("&", "?", "").setEmptyValue("");
    call.context
        .queryParamMap()
        .forEach(
            (name, values) -> {
              if (!name.equals("cursor") && !ignored.contains(name)) {
                values.forEach(
                    value ->
                        query.add(
                            URLEncoder.encode(name, UTF_8)
                                + "="
                                + URLEncoder.encode(value, UTF_8)));
              }
            });
    cursor.ifPresent(place -> query.add("cursor=" + place));
    return "<" + call.publicUrl() + query + ">; rel=\"" + relation + "\"";
  }
}
