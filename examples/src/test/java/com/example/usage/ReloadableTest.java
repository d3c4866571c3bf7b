package com.example.usage;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Reclaimer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReloadableTest {
  private final List<String> events = new ArrayList<>();
  private Runnable duringLookUp = () -> {};

  private Reloadable.Table table(long value) {
    return new Reloadable.Table() {
      @Override
      public long lookUp(long key) {
        duringLookUp.run();
        events.add("read " + value);
        return value;
      }

      @Override
      public void close() {
        events.add("closed " + value);
      }
    };
  }

  @Test
  void aTableThatIsReplacedDuringALookUpClosesRightAfterIt() {
    try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
      Reloadable tables = new Reloadable(reclaimer, table(1));
      duringLookUp = () -> tables.reload(table(2));
      assertEquals(1, tables.lookUp(0));
      assertEquals(List.of("read 1", "closed 1"), events);
    }
  }
}
