package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * Compiled code can borrow a guard without making a call. If it then overflows the stack, it goes
 * on in the interpreter, with larger frames, and must still have room to call {@code close}.
 */
class CompiledOverflowTest {
  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  void anOverflowInCompiledCodeLeavesNoGuardOpen() throws Exception {
    String[] flags = {
      "-XX:TieredStopAtLevel=4",
      "-XX:-TieredCompilation",
      "-Xbatch",
      "-Xss256k",
      "-XX:CompileCommand=quiet",
      "-XX:CompileCommand=dontinline,*Child::recurse",
      "-XX:CompileCommand=dontinline,*Child::work"
    };
    assertEquals("0 guards open", ChildJvm.run(Child.class, flags));
  }

  static final class Child {
    private static int works;

    public static void main(String[] args) {
      try (Reclaimer reclaimer = Reclaimer.create("epoch")) {
        for (int round = 0; round < 1_000; round++) {
          recurse(reclaimer, 30);
        }
        for (int round = 0; round < 20; round++) {
          try {
            recurse(reclaimer, Integer.MAX_VALUE);
          } catch (StackOverflowError expected) {
            // Each round ends so.
          }
        }
        System.out.println(reclaimer.stats().openGuards() + " guards open");
      }
    }

    private static void recurse(Reclaimer reclaimer, int depth) {
      try (Guard guard = reclaimer.enter()) {
        work();
      }
      if (depth > 0) {
        recurse(reclaimer, depth - 1);
      }
    }

    private static void work() {
      if (++works % 2 == 0) {
        work();
      }
    }
  }
}
