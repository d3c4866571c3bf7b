package dev.reclaim.structures.chunk.bytes;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.Ref;
import dev.reclaim.structures.support.ByteKey;
import dev.reclaim.structures.support.ByteUpdate;
import dev.reclaim.structures.support.Padded;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The entry that one thread's update is trying to add. Each attempt writes it afresh, but a long
 * value is copied into its block only once.
 */
final class NewEntry extends Padded {
  private @Nullable ByteUpdate update;
  private long tag;
  private long block;

  /** Whether the block is certainly not in the map, and so is this thread's to give back. */
  private boolean owned;

  /** Starts on an update, which must be {@linkplain #end ended} in a {@code finally}. */
  void begin(ByteUpdate next) {
    owned = false;
    block = Ref.NULL;
    tag = ByteLeaf.tagFor(next.key());
    if (update != next) { // A guard always brings the same one, and the store would cost a fence.
      update = next;
    }
  }

  ByteKey key() {
    return update().key();
  }

  long tag() {
    return tag;
  }

  /** Gives the value a block, if it needs one and has none yet. */
  void prepare(Guard guard, BlockPool blocks) {
    int length = update().valueLength();
    if (!LeafEntry.fitsInline(length) && block == Ref.NULL) {
      block = guard.allocate(blocks, length);
      owned = true;
      update().copyValueTo(block);
    }
  }

  /** Returns the entry's size in a leaf with a prefix of this length. */
  int bytes(int prefixLength) {
    return LeafEntry.bytes(key().length() - prefixLength, update().valueLength());
  }

  /** Writes the entry, which must have been {@linkplain #prepare prepared}. */
  void write(long entry, int prefixLength) {
    int suffixLength = key().length() - prefixLength;
    LeafEntry.initialize(entry, suffixLength, update().valueLength());
    key().copyTo(prefixLength, LeafEntry.suffix(entry));
    if (block == Ref.NULL) {
      // Reading the length back from the entry would wait for its cache line.
      update().copyValueTo(LeafEntry.suffix(entry) + suffixLength);
    } else {
      Memory.setPlain(LeafEntry.blockLink(entry), block);
    }
  }

  /** Comes before a CAS that may publish the entry, since an error can follow a CAS that has. */
  void letGo() {
    owned = false;
  }

  /** Follows {@link #letGo} once it is certain that the entry was not published. */
  void takeBack() {
    owned = block != Ref.NULL;
  }

  /** Gives back a block that was not published. An entry that was never live may still name it. */
  void end(Guard guard, BlockPool blocks) {
    if (owned) {
      owned = false;
      guard.retire(blocks, block);
    }
  }

  private ByteUpdate update() {
    return Objects.requireNonNull(update);
  }
}
