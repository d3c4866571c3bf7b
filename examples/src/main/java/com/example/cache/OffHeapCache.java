package com.example.cache;

import static dev.reclaim.Ref.NULL;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Reclaimer;
import java.util.Optional;

/**
 * A lock-free, direct-mapped cache. A key's hash picks one link in a table, and a put evicts the
 * entry that the link named before.
 *
 * <p>An entry is one block, which never changes after it is published. Each operation takes effect
 * when it reads or swaps the link, and the thread that swaps an entry out retires it.
 */
public final class OffHeapCache implements Cache {
  // An entry's layout: the key's length, the key, and the value up to the end of the block.
  private static final int KEY_LENGTH = 0;
  private static final int KEY = Integer.BYTES;

  private static final int ENTRY_SLOT = 0;

  private final BlockPool entries;
  private final long table;
  private final int links;
  private final long seed;

  /** Creates an empty cache. Draw the seed at random if strangers choose the keys. */
  public OffHeapCache(Reclaimer reclaimer, int links, long budgetBytes, long seed) {
    if (links < 1 || links > 1 << 27) {
      throw new IllegalArgumentException("A cache has from 1 to 2^27 links, not " + links);
    }
    this.links = links;
    this.seed = seed;
    entries = reclaimer.blocks("cache", budgetBytes).build();
    table = entries.newRoot(links * Long.BYTES);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    long link = linkOf(key);
    try (Guard guard = entries.enter()) {
      long entry = guard.allocate(entries, Math.addExact(KEY + key.length, value.length));
      Memory.setInt(entry + KEY_LENGTH, key.length);
      Memory.copyIn(entry + KEY, key, 0, key.length);
      Memory.copyIn(entry + KEY + key.length, value, 0, value.length);
      long old;
      do {
        old = Memory.getVolatile(link); // Never touched, so it needs no slot.
      } while (!Memory.compareAndSet(link, old, entry)); // Publishes the bytes.
      if (old != NULL) {
        guard.retire(entries, old);
      }
    }
  }

  @Override
  public Optional<byte[]> get(byte[] key) {
    try (Guard guard = entries.enter()) {
      long entry = guard.protect(ENTRY_SLOT, linkOf(key));
      if (!hasKey(entry, key)) {
        return Optional.empty();
      }
      byte[] value = new byte[entries.length(entry) - KEY - key.length];
      Memory.copyOut(entry + KEY + key.length, value, 0, value.length);
      return Optional.of(value);
    }
  }

  @Override
  public boolean remove(byte[] key) {
    long link = linkOf(key);
    try (Guard guard = entries.enter()) {
      long entry;
      do {
        entry = guard.protect(ENTRY_SLOT, link);
        if (!hasKey(entry, key)) {
          return false;
        }
      } while (!Memory.compareAndSet(link, entry, NULL));
      guard.retire(entries, entry);
      return true;
    }
  }

  @Override
  public void close() {
    entries.close(this::freeAll);
  }

  private long linkOf(byte[] key) {
    long hash = Memory.hash(key, 0, key.length, seed);
    return table + (long) Math.floorMod(hash, links) * Long.BYTES;
  }

  private static boolean hasKey(long entry, byte[] key) {
    return entry != NULL
        && Memory.getInt(entry + KEY_LENGTH) == key.length
        && Memory.equal(entry + KEY, key, 0, key.length);
  }

  private void freeAll() {
    for (long index = 0; index < links; index++) {
      long entry = Memory.getPlain(table + index * Long.BYTES);
      if (entry != NULL) {
        entries.free(entry);
      }
    }
  }
}
