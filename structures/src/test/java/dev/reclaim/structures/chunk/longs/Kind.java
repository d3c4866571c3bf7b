package dev.reclaim.structures.chunk.longs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.structures.chunk.shared.ChunkLimits;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** The two maps, for tests that apply to both. */
enum Kind {
  LIST(EnumSet.range(Reshaping.LEAF_COPY, Reshaping.LEAF_BORROW)),
  TREE(EnumSet.range(Reshaping.LEAF_COPY, Reshaping.ROOT_COLLAPSE));

  /** For {@code @MethodSource}: each kind with the name of each scheme. */
  static final String UNDER_EVERY_SCHEME =
      "dev.reclaim.structures.chunk.longs.Kind#underEveryScheme";

  @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
  final Set<Reshaping> changes;

  Kind(Set<Reshaping> changes) {
    this.changes = Collections.unmodifiableSet(changes);
  }

  static Stream<Arguments> underEveryScheme() {
    return Arrays.stream(values())
        .flatMap(
            kind -> Reclaimer.schemes().stream().map(Scheme::name).map(s -> Arguments.of(kind, s)));
  }

  ChunkedMap create(Reclaimer reclaimer, long capacity, int chunkEntries) {
    return this == LIST
        ? new CountingRebalance.CountingList(reclaimer, capacity, ChunkLimits.of(chunkEntries))
        : new CountingRebalance.CountingTree(reclaimer, capacity, ChunkLimits.of(chunkEntries));
  }

  static List<Reshaping> changesMade(ChunkedMap map) {
    return Arrays.stream(Reshaping.values())
        .filter(kind -> CountingRebalance.count(map, kind) > 0)
        .toList();
  }

  void assertEveryChangeIn(Collection<Reshaping> made) {
    assertTrue(made.containsAll(changes), () -> "of " + changes + ", only these happened: " + made);
  }
}
