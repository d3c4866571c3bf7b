package dev.reclaim.bench.workload;

import dev.reclaim.bench.spi.Sizing;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the measured threads do.
 *
 * @param keys the steady number of entries, or the greatest number if the mix has no steady size
 * @param scanLength the entries that one scan visits; under YCSB, the most
 * @param ycsb the named workload that the mix and the distribution come from, if any
 * @param batch the keys that one get looks up
 * @param payload null for a structure of {@code long}s
 */
public record Workload(
    int threads,
    long keys,
    Mix mix,
    Distribution distribution,
    int scanLength,
    @Nullable Ycsb ycsb,
    int batch,
    @Nullable Payload payload)
    implements Serializable {
  private static final long MAX_RANGE = Integer.MAX_VALUE;
  private static final Mix READS = Mix.parse("0:0:100");
  private static final Mix REPLACEMENTS = Mix.parse("0:0:0:0:100");

  /** Returns the workload without what means nothing to a structure of this kind. */
  public Workload forKind(Kind kind) {
    if (kind == Kind.SHARED_WORD) {
      return new Workload(threads, 0, READS, Distribution.UNIFORM, scanLength, ycsb, batch, null);
    }
    Mix its = kind == Kind.ALLOCATOR ? REPLACEMENTS : mix;
    return new Workload(
        threads,
        keys,
        its,
        distribution,
        scanLength,
        ycsb,
        batch,
        kind.hasPayload() ? payload : null);
  }

  /** Returns what a peer must have room for. */
  public Sizing sizing() {
    if (payload == null) {
      return new Sizing(keys, Long.BYTES, Long.BYTES, true);
    }
    Lengths key = payload.keyBytes();
    Lengths value = payload.valueBytes();
    return new Sizing(
        keys, key.mean(), value.mean(), key.least() == key.most() && value.least() == value.most());
  }

  /** Returns the average bytes of a key and its value. */
  public long entryBytes() {
    return payload == null ? 2 * Long.BYTES : payload.meanBytes();
  }

  /** Says why a structure of this kind cannot run the workload, if it cannot. */
  public Optional<String> objection(Kind kind) {
    if (ycsb != null && !kind.isMap()) {
      return Optional.of("the YCSB workloads are for maps");
    }
    if (batch > 1 && (!kind.isMap() || kind.hasPayload() || !mix.equals(READS))) {
      return Optional.of("--batch is for maps of longs, with the mix 0:0:100");
    }
    if (kind == Kind.ALLOCATOR) {
      return objectionOfAnAllocator();
    }
    if (mix.scan() > 0 && !kind.isOrdered()) {
      return Optional.of("only ordered maps can scan");
    }
    if (distribution == Distribution.HOLD && kind != Kind.PRIORITY_QUEUE) {
      return Optional.of("the hold distribution is for priority queues");
    }
    if (distribution == Distribution.SHIFTED) {
      return Optional.of("the shifted distribution is for allocators");
    }
    if (distribution == Distribution.ASCENDING
        && payload != null
        && payload.keyFormat() == KeyFormat.URL) {
      return Optional.of("URLs do not come in ascending order");
    }
    if (keyRange(kind) > MAX_RANGE) {
      return Optional.of("the key range would exceed " + MAX_RANGE + "; use fewer keys");
    }
    return objectionToTheSize(kind);
  }

  private Optional<String> objectionOfAnAllocator() {
    if (distribution != Distribution.UNIFORM && distribution != Distribution.SHIFTED) {
      return Optional.of("an allocator's distribution is uniform or shifted");
    }
    return keys < threads
        ? Optional.of("each thread needs a block of its own; use more --keys")
        : Optional.empty();
  }

  private Optional<String> objectionToTheSize(Kind kind) {
    if (!mix.isSteady()) {
      return distribution == Distribution.ZIPF
          ? Optional.of("it takes each key once, so it cannot follow Zipf")
          : Optional.empty();
    }
    if (mix.put() > 0 && updatesAlwaysSucceed(kind)) {
      return Optional.of("puts are for maps, and not for a window of ascending keys");
    }
    if (mix.insert() + mix.put() == 0 && mix.remove() > 0) {
      return Optional.of("removals without inserts would only empty it; 0:100:0 times that");
    }
    if (updatesAlwaysSucceed(kind) && mix.insert() != mix.remove()) {
      return Optional.of(
          "it keeps a steady size only if the first two shares are equal; 100:0:0 times a fill");
    }
    return Optional.empty();
  }

  /** Tells whether nothing but the balance of inserts and removals decides the size. */
  boolean updatesAlwaysSucceed(Kind kind) {
    return kind.isQueue() || distribution == Distribution.ASCENDING;
  }

  /** Tells whether this is a YCSB workload that inserts records. */
  boolean addsRecords() {
    return ycsb != null && mix.insert() > 0;
  }

  /**
   * Returns the number of distinct keys. A map settles where inserts of absent keys are as common
   * as removals of present ones, which is at the fraction insert / (insert + remove) of the range.
   * A put counts as an insert. Under YCSB every key is present.
   */
  long keyRange(Kind kind) {
    if (distribution == Distribution.ASCENDING || ycsb != null) {
      return keys;
    }
    if (kind.isQueue() && distribution != Distribution.ZIPF) {
      return MAX_RANGE;
    }
    int adding = mix.insert() + mix.put();
    return adding == 0 ? 2 * keys : keys * (adding + mix.remove()) / adding;
  }
}
