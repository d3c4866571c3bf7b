package dev.reclaim.structures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.SchemeSuite;
import dev.reclaim.testkit.internal.ThreadState;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/**
 * An update that has thrown may be left for others to finish. The next call must see the outcome
 * that lasts, even if another thread finishes the update in the middle of that call.
 */
@Tag(SchemeSuite.CHECKED)
class InterruptedUpdateTest extends SchemeSuite {
  private static final long ABSENT = 0;
  private static final long OLD = 1;
  private static final long NEW = 2;

  private record Update(String name, long key, Consumer<LongMap> call) {}

  private static final List<Update> UPDATES =
      List.of(
          new Update("an insert", 15, map -> map.put(15, NEW)),
          new Update("an overwrite", 10, map -> map.put(10, NEW)),
          new Update("the removal of a leaf", 10, map -> map.remove(10)),
          new Update("the removal of the root", 20, map -> map.remove(20)));

  /** A way to learn the value of a key, without changing it. */
  private enum Look {
    GET,
    /** Goes the way of an update. It tells only whether the key has been given the new value. */
    REPLACE;

    long at(LongMap map, long key) {
      return this == GET
          ? map.getOrDefault(key, ABSENT)
          : map.replace(key, NEW, NEW) ? NEW : ABSENT;
    }
  }

  private final ExecutorService otherThread = Executors.newSingleThreadExecutor();

  @AfterAll
  void stopTheOtherThread() {
    otherThread.shutdown();
  }

  @TestFactory
  Stream<DynamicTest> theNextCallSeesTheOutcomeThatLasts() {
    List<DynamicTest> tests = new ArrayList<>();
    List<String> schemes = List.of("hazard-fenced", "epoch").subList(0, Effort.of(1, 2));
    for (Method factory : Structures.class.getMethods()) {
      if (LongMap.class.isAssignableFrom(factory.getReturnType())) {
        for (String scheme : schemes) {
          for (Update update : UPDATES) {
            String name = factory.getName() + " under " + scheme + ", " + update.name;
            tests.add(DynamicTest.dynamicTest(name, () -> explore(factory, scheme, update)));
          }
        }
      }
    }
    return tests.stream();
  }

  private void explore(Method factory, String scheme, Update update) throws Exception {
    int writes = 0;
    for (Look look : Look.values()) {
      int reads = 0;
      for (writes = 0; ; ) {
        Reclaimer reclaimer = Reclaimer.create(scheme);
        try (reclaimer) {
          LongMap map = (LongMap) factory.invoke(null, reclaimer, 100);
          List.of(20, 10, 30).forEach(key -> map.put(key, OLD));
          if (!overflows(writes, () -> update.call.accept(map))) {
            break;
          }
          boolean helped = lookWhileAnotherHelps(key -> look.at(map, key), map, update.key, reads);
          writes += helped ? 0 : 1;
          reads = helped ? reads + 1 : 0;
        }
      }
    }
    assertTrue(writes > 0, "the update was never interrupted");
  }

  /** Returns false if the look ended before the read at which the other thread was to help. */
  private boolean lookWhileAnotherHelps(LongUnaryOperator look, LongMap map, long key, int reads) {
    Runnable help = () -> map.forEach((eachKey, value) -> map.replace(eachKey, -1, -1));
    long[] seen = new long[1];
    boolean helped =
        interject(
            "after (a read|protect)",
            reads,
            () -> CompletableFuture.runAsync(help, otherThread).join(),
            () -> seen[0] = look.applyAsLong(key));
    help.run();
    assertEquals(seen[0], look.applyAsLong(key), "with help after read " + reads);
    return helped;
  }

  private static boolean overflows(int writes, Runnable work) {
    Runnable overflow =
        () -> {
          throw new StackOverflowError("thrown by the test");
        };
    try {
      return interject("after a write", writes, overflow, work);
    } catch (StackOverflowError expected) {
      return true;
    }
  }

  /** Lets so many steps of one kind pass, and runs the action at the next, if there is one. */
  private static boolean interject(String kind, int steps, Runnable action, Runnable work) {
    AtomicInteger left = new AtomicInteger(steps);
    ThreadState.current().aroundStep =
        step -> {
          if (step.matches(kind) && left.getAndDecrement() == 0) {
            action.run();
          }
        };
    try {
      work.run();
      return left.get() < 0;
    } finally {
      ThreadState.current().aroundStep = null;
    }
  }
}
