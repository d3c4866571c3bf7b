import dev.reclaim.bench.peer.LongPeer;
import dev.reclaim.bench.spi.Sizing;
import org.agrona.collections.LongLongConsumer;
import org.apache.bookkeeper.util.collections.ConcurrentLongLongHashMap;

/** BookKeeper's map. It takes no negative value, so a value is stored without its top bit. */
public final class BookKeeperPeer extends LongPeer {
  private static final int SECTIONS = 64;
  private static final long ABSENT = -1;

  private final ConcurrentLongLongHashMap map;

  public BookKeeperPeer(Sizing sizing) {
    int entries = (int) Math.min(1 << 29, Math.max(SECTIONS, sizing.entries()));
    map =
        ConcurrentLongLongHashMap.newBuilder()
            .expectedItems(entries)
            .concurrencyLevel(SECTIONS)
            .build();
  }

  @Override
  public long getOrDefault(long key, long absent) {
    long stored = map.get(key);
    return stored == ABSENT ? absent : restored(stored);
  }

  @Override
  public boolean put(long key, long value) {
    return map.put(key, value & Long.MAX_VALUE) == ABSENT;
  }

  @Override
  public boolean putIfAbsent(long key, long value) {
    return map.putIfAbsent(key, value & Long.MAX_VALUE) == ABSENT;
  }

  @Override
  public boolean remove(long key) {
    return map.remove(key) != ABSENT;
  }

  @Override
  public long size() {
    return map.size();
  }

  @Override
  public void forEach(LongLongConsumer visitor) {
    map.forEach((key, stored) -> visitor.accept(key, restored(stored)));
  }

  @Override
  public void close() {}

  /** The top bit only tells one put from another, and the checks ignore it. */
  private static long restored(long stored) {
    return stored | Long.MIN_VALUE;
  }
}
