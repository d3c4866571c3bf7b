package dev.reclaim.testkit.internal;

import dev.reclaim.internal.Access;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The recent accesses to a root, or to one life of a node, and what has been released through each
 * of its words. Old accesses are forgotten when there are too many, which can hide a race but
 * cannot invent one.
 */
final class Shadow {
  private static final int MOST_PER_WORD = 8;
  private static final int MOST_RANGES = 64;

  /**
   * One access to the bytes from offset {@code from} up to {@code to}.
   *
   * @param writes false for a CAS that failed
   * @param time the time in the operation's lane
   */
  record Touch(Access access, boolean writes, int from, int to, int lane, long time, Site site) {
    private boolean isKnownTo(VectorClock clock) {
      return time <= clock.at(lane);
    }

    private boolean conflictsWith(Touch other) {
      return from < other.to
          && other.from < to
          && (writes || other.writes)
          && (access.isPlain() || other.access.isPlain());
    }

    /** Tells whether all that conflicts with the other access also conflicts with this one. */
    private boolean standsFor(Touch other) {
      return from <= other.from
          && to >= other.to
          && (writes || !other.writes)
          && (access.isPlain() || !other.access.isPlain());
    }
  }

  /** An access, and how many others this shadow had recorded before it. */
  private record Entry(Touch touch, long number) {}

  private static final class Word {
    final List<Entry> entries = new ArrayList<>(2);
    VectorClock released = VectorClock.ZERO;
  }

  private final Int2ObjectHashMap<Word> words = new Int2ObjectHashMap<>();

  /** The accesses to runs of bytes, which may span any number of words. */
  private final List<Entry> ranges = new ArrayList<>(0);

  private long recorded;

  synchronized long recorded() {
    return recorded;
  }

  synchronized void release(int offset, VectorClock clock) {
    Word word = wordAt(offset);
    word.released = word.released.join(clock);
  }

  synchronized VectorClock released(int offset) {
    return wordAt(offset).released;
  }

  /**
   * Records an access, unless it races with an earlier one, which is then returned. Accesses that
   * were recorded after this one began are passed over: they may have been ordered after it.
   *
   * @param clock what happened before the access
   * @param began what {@link #recorded} returned before the access
   */
  synchronized @Nullable Touch add(Touch touch, VectorClock clock, long began) {
    Touch rival = rivalIn(ranges, touch, clock, began);
    if (rival == null) {
      rival = rivalInWords(touch, clock, began);
    }
    if (rival == null) {
      if (touch.access.isWord()) {
        keep(wordAt(touch.from).entries, MOST_PER_WORD, touch, clock);
      } else {
        keep(ranges, MOST_RANGES, touch, clock);
      }
    }
    return rival;
  }

  private @Nullable Touch rivalInWords(Touch touch, VectorClock clock, long began) {
    int first = touch.from / Long.BYTES;
    int last = (touch.to - 1) / Long.BYTES;
    Touch rival = null;
    if (last - first < words.size()) {
      for (int index = first; index <= last && rival == null; index++) {
        Word word = words.get(index);
        rival = word == null ? null : rivalIn(word.entries, touch, clock, began);
      }
    } else if (!words.isEmpty()) {
      for (Word word : words.values()) {
        rival = rival != null ? rival : rivalIn(word.entries, touch, clock, began);
      }
    }
    return rival;
  }

  private static @Nullable Touch rivalIn(
      List<Entry> earlier, Touch touch, VectorClock clock, long began) {
    for (int i = earlier.size() - 1; i >= 0; i--) {
      Touch other = earlier.get(i).touch;
      if (!other.isKnownTo(clock) && other.conflictsWith(touch) && earlier.get(i).number < began) {
        return other;
      }
    }
    return null;
  }

  private void keep(List<Entry> entries, int most, Touch touch, VectorClock clock) {
    int oldestRead = 0;
    for (int i = entries.size() - 1; i >= 0; i--) {
      Touch other = entries.get(i).touch;
      if (other.isKnownTo(clock) && touch.standsFor(other)) {
        entries.remove(i);
      } else if (!other.writes) {
        oldestRead = i;
      }
    }
    if (entries.size() == most) {
      entries.remove(oldestRead);
    }
    entries.add(new Entry(touch, recorded++));
  }

  private Word wordAt(int offset) {
    return words.computeIfAbsent(offset / Long.BYTES, index -> new Word());
  }
}
