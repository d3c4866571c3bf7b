package dev.reclaim.structures.chunk;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** The two maps, for tests that apply to both. */
enum Kind {
  LIST(EnumSet.range(Change.LEAF_COPY, Change.LEAF_BORROW)),
  TREE(EnumSet.range(Change.LEAF_COPY, Change.ROOT_COLLAPSE));

  /** For {@code @MethodSource}: each kind with the name of each scheme. */
  static final String UNDER_EVERY_SCHEME = "dev.reclaim.structures.chunk.Kind#underEveryScheme";

  @SuppressWarnings("ImmutableEnumChecker") // Set.copyOf makes it immutable.
  final Set<Change> changes;

  Kind(Set<Change> changes) {
    this.changes = Set.copyOf(changes);
  }

  static Stream<Arguments> underEveryScheme() {
    return Arrays.stream(values())
        .flatMap(
            kind -> Reclaimer.schemes().stream().map(Scheme::name).map(s -> Arguments.of(kind, s)));
  }

  ChunkedMap create(Reclaimer reclaimer, long capacity, int chunkEntries) {
    return this == LIST
        ? new ChunkedListMap(reclaimer, capacity, chunkEntries)
        : new BPlusTreeMap(reclaimer, capacity, chunkEntries);
  }

  boolean madeEveryChange(ChunkedMap map) {
    return changes.stream().allMatch(change -> map.pool.tally(change).sum() > 0);
  }

  void assertMadeEveryChange(ChunkedMap map) {
    for (Change change : changes) {
      assertTrue(map.pool.tally(change).sum() > 0, "no " + change + " happened");
    }
  }
}
