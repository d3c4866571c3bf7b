package dev.reclaim.testkit;

import static dev.reclaim.testkit.Caught.assertCaught;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The schedulers and their reports, on a race so small that its schedules can be counted. */
@Tag(SchemeSuite.CHECKED)
@ExtendWith(Watchdog.class)
class ProgressTest {
  /** One shared word. It serves as its own model, since no sequential run shows the flaw. */
  private static final class Word implements AutoCloseable {
    private final NodePool pool;
    private final long address;

    Word(Reclaimer reclaimer) {
      pool = reclaimer == null ? null : reclaimer.pool("word", Long.BYTES, 1).build();
      address = pool == null ? 0 : pool.newRoot(Long.BYTES);
    }

    void countToTwo() {
      Memory.setVolatile(address, 1);
      Memory.setVolatile(address, 2);
    }

    /** Fails only if its reads fall between and after the two writes: a bug of depth 3. */
    void watch() {
      long first = Memory.getVolatile(address);
      if (Memory.getVolatile(address) == 2 && first == 1) {
        throw new AssertionError("saw 1 and then 2");
      }
    }

    @Override
    public void close() {
      pool.close();
    }
  }

  private static final Subject<Word> WORD =
      new Subject<>(
          "epoch",
          () -> Reclaimer.builder(Schemes.EPOCH).minimal().build(),
          Word::new,
          () -> new Word(null),
          word -> "",
          word -> {});

  private static final Call<Word> COUNT = call("count()", Word::countToTwo);
  private static final Call<Word> WATCH = call("watch()", Word::watch);
  private static final Call<Word> IDLE = call("idle()", word -> {});
  private static final Race<Word> RACE = race(List.of(COUNT), List.of(WATCH));

  private static Call<Word> call(String name, Consumer<Word> action) {
    return new Call<>(
        name,
        word -> {
          if (word.pool != null) {
            action.accept(word);
          }
          return "done";
        });
  }

  private static Race<Word> race(List<Call<Word>> first, List<Call<Word>> second) {
    return new Race<>(List.of(), List.of(first, second));
  }

  /** With 2 threads and 4 steps the chance is 1 in 32, and this bug has no likelier schedule. */
  @Test
  void prioritiesFindABugAsOftenAsTheyPromise() {
    long found = LongStream.range(0, 640).filter(seed -> failsByPriority(3, seed)).count();
    assertTrue(found >= 10 && found <= 30, found + " of 640 runs found it, not about 20");
    assertEquals(0, LongStream.range(0, 50).filter(seed -> failsByPriority(2, seed)).count());
  }

  private static boolean failsByPriority(int depth, long seed) {
    try {
      Progress.pauseByPriority(WORD, RACE, depth, 1, seed);
      return false;
    } catch (AssertionError found) {
      assertTrue(found.getMessage().startsWith("saw 1 and then 2"), found::getMessage);
      return true;
    }
  }

  @Test
  void aReportIsShrunkAndCanBeReplayed() {
    Race<Word> padded =
        new Race<>(
            List.of(IDLE, WATCH),
            List.of(List.of(WATCH, COUNT, IDLE), List.of(IDLE, WATCH, WATCH)));
    AssertionError report =
        assertThrows(
            AssertionError.class,
            () -> LongStream.range(0, 999).forEach(n -> Progress.pauseAtRandom(WORD, padded, n)));
    assertLinesMatch(
        List.of(
            "saw 1 and then 2",
            " +at .*Word.watch\\(ProgressTest.java:\\d+\\)",
            ">> its callers >>",
            "Under epoch, found by random turns with seed \\d+, and shrunk from 8 calls in .*",
            "  setup: []",
            "  thread 0: [count()]",
            "  thread 1: [watch()]",
            "  1. thread 0 pauses at step 2 of count\\(\\), at ProgressTest.java:\\d+",
            "  2. thread 1 pauses at step 2 of watch\\(\\), at ProgressTest.java:\\d+",
            "  3. thread 0 runs to its end",
            "  4. thread 1 fails in watch()",
            "Replay: Progress.replay(subject, race, \"0:0.2 1:0.2 0 1\")"),
        report.getMessage().lines().toList());
    assertCaught("saw 1 and then 2", () -> Progress.replay(WORD, RACE, "0:0.2 1:0.2 0 1"));
    Progress.replay(WORD, RACE, "0:0.2 1");
  }

  @Test
  void aFailureThatDoesNotRepeatIsStillReported() {
    AtomicBoolean failed = new AtomicBoolean();
    Race<Word> race =
        race(List.of(call("once()", w -> assertTrue(failed.getAndSet(true)))), List.of());
    assertCaught("a replay did not fail", () -> Progress.pauseAtEachStep(WORD, race));
  }

  @Test
  void aGuardThatAThreadLeavesOpenIsReportedWithItsBorrower() {
    Race<Word> race = race(List.of(COUNT), List.of(call("leak()", word -> word.pool.enter())));
    assertCaught("borrowed by thread 'thread 1'", () -> Progress.pauseAtEachStep(WORD, race));
  }

  @Test
  void badArgumentsAreRefusedByName() {
    assertCaught("'0:1' is not a turn", () -> Progress.replay(WORD, RACE, "1 0:1"));
    assertCaught("names thread 2, but the race has 2", () -> Progress.replay(WORD, RACE, "2"));
    assertCaught("at least 1, not 0 and 5", () -> Progress.pauseByPriority(WORD, RACE, 0, 5, 1));
    Race<Word> alone = new Race<>(List.of(), List.of(List.of(COUNT)));
    assertCaught("at least two threads", () -> Progress.pauseAroundWrites(WORD, alone));
  }
}
