package io.gafaelfawr;

import static java.util.Comparator.comparing;

import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.notice.OutboxStore;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Waiting notices in memory. */
final class MemoryOutbox implements OutboxStore {
  private final Map<String, Notice> notices = new ConcurrentHashMap<>();

  @Override
  public void put(Notice notice) {
    notices.put(notice.id(), notice);
  }

  @Override
  public void remove(String id) {
    notices.remove(id);
  }

  @Override
  public List<Notice> next(String queue, Set<String> exceptLanes, int limit) {
    return notices.values().stream()
        .filter(notice -> notice.queue().equals(queue) && !exceptLanes.contains(notice.lane()))
        .sorted(comparing(Notice::due))
        .limit(limit)
        .toList();
  }

  @Override
  public long count(String queue) {
    return next(queue, Set.of(), Integer.MAX_VALUE).size();
  }

  @Override
  public void trim(Instant now) {
    notices.values().removeIf(notice -> !notice.expires().isAfter(now));
  }
}
