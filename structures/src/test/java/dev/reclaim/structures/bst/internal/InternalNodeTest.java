package dev.reclaim.structures.bst.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.reclaim.Ref;
import dev.reclaim.structures.bst.shared.OpWord;
import org.junit.jupiter.api.Test;

class InternalNodeTest {
  @Test
  void valueWordNeverReturnsToAFirstValueThatLooksLikeACell() {
    long[] cells = {0x1000, 0x2000, 0x1000, 0x3000};
    for (long firstValue : new long[] {0x1000, 0x1001, 0x2000, 0x2001, 0x3000, 0x3001}) {
      long word = firstValue;
      long stamp = OpWord.FIRST_STAMP;
      for (long cell : cells) {
        word = InternalNode.wordFor(cell, word, stamp);
        stamp = OpWord.next(InternalNode.nextWithCell(stamp));
        assertEquals(cell, Ref.address(word));
        assertNotEquals(firstValue, word);
      }
    }
  }
}
