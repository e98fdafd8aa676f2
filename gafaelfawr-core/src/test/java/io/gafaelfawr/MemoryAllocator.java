package io.gafaelfawr;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.collect.Table;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.IdRange;
import java.util.Map;
import java.util.Set;

/** An allocator in memory that counts its calls. */
public final class MemoryAllocator implements IdAllocator {
  public int allocations;
  private final Table<IdRange, String, Long> ids = HashBasedTable.create();

  @Override
  public Map<String, Long> find(IdRange range, Set<String> names) {
    return Map.copyOf(Maps.filterKeys(ids.row(range), names::contains));
  }

  @Override
  public Map<String, Long> allocate(IdRange range, Set<String> names) {
    allocations++;
    ids.row(range)
        .putAll(
            range.assign(
                range.first() + ids.row(range).size(),
                Sets.difference(names, ids.row(range).keySet())));
    return find(range, names);
  }

  @Override
  public void initialize() {}
}
