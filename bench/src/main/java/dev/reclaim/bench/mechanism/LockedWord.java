package dev.reclaim.bench.mechanism;

import dev.reclaim.bench.workload.SharedWord;
import java.util.concurrent.locks.StampedLock;

/** A word under a read lock. An optimistic read would not keep a resource from being freed. */
final class LockedWord implements SharedWord {
  private final StampedLock lock = new StampedLock();
  private long word = VALUE;

  @Override
  public long read() {
    long stamp = lock.readLock();
    try {
      return word;
    } finally {
      lock.unlockRead(stamp);
    }
  }

  @Override
  public void close() {
    long stamp = lock.writeLock();
    word = 0;
    lock.unlockWrite(stamp);
  }
}
