package io.gafaelfawr.adapters.storage.internal.memory;

import static java.util.Comparator.comparing;

import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.notice.OutboxStore;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The notices that wait. */
final class MemoryOutbox implements OutboxStore {
  private final Transactions transactions;
  private final Map<String, Notice> notices = new LinkedHashMap<>();

  MemoryOutbox(Transactions transactions) {
    this.transactions = transactions;
  }

  @Override
  public void put(Notice notice) {
    transactions.run(() -> transactions.set(notices, notice.id(), notice));
  }

  @Override
  public void remove(String id) {
    transactions.run(() -> transactions.set(notices, id, null));
  }

  @Override
  public List<Notice> next(String queue, Set<String> exceptLanes, int limit) {
    return transactions.call(
        () ->
            notices.values().stream()
                .filter(
                    notice -> notice.queue().equals(queue) && !exceptLanes.contains(notice.lane()))
                .sorted(comparing(Notice::due))
                .limit(limit)
                .toList());
  }

  @Override
  public long count(String queue) {
    return next(queue, Set.of(), Integer.MAX_VALUE).size();
  }

  @Override
  public void trim(Instant now) {
    transactions.run(
        () ->
            notices.values().stream()
                .filter(notice -> !notice.expires().isAfter(now))
                .toList()
                .forEach(notice -> remove(notice.id())));
  }
}
