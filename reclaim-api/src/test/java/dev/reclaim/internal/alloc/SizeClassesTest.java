package dev.reclaim.internal.alloc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.BlockPool;
import org.junit.jupiter.api.Test;

class SizeClassesTest {
  @Test
  void eachLengthGetsTheSmallestClassThatHoldsItAndWastesLittle() {
    int previous = 0;
    for (int sizeClass = 0; previous < BlockPool.MAX_LENGTH; sizeClass++) {
      int size = SizeClasses.sizeOf(sizeClass);
      assertEquals(0, size % Long.BYTES);
      assertEquals(sizeClass, SizeClasses.classOf(previous + 1));
      assertEquals(sizeClass, SizeClasses.classOf(size));
      assertTrue(size > previous && size - previous <= Math.max(8, previous / 16), "size " + size);
      previous = size;
    }
    assertEquals(BlockPool.MAX_LENGTH, previous);
    assertEquals(0, SizeClasses.classOf(0));
  }
}
