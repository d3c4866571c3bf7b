package dev.reclaim.structures.bst;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.reclaim.Ref;
import org.junit.jupiter.api.Test;

class EntryNodeTest {
  @Test
  void valueWordNeverReturnsToAFirstValueThatLooksLikeACell() {
    long[] cells = {0x1000, 0x2000, 0x1000, 0x3000};
    for (long firstValue : new long[] {0x1000, 0x1001, 0x2000, 0x2001, 0x3000, 0x3001}) {
      long word = firstValue;
      long stamp = OpWord.FIRST_STAMP;
      for (long cell : cells) {
        word = EntryNode.wordFor(cell, word, stamp);
        stamp = OpWord.next(EntryNode.nextWithCell(stamp));
        assertEquals(cell, Ref.address(word));
        assertNotEquals(firstValue, word);
      }
    }
  }
}
