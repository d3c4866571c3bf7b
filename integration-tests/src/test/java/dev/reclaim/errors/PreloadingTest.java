package dev.reclaim.errors;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Reclaimer;
import dev.reclaim.scenarios.ChildJvm;
import dev.reclaim.testkit.SchemeSuite;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * A class whose initializer has run out of heap or stack is unusable for good, so no update may be
 * the first to use a class that has one. Each structure gets a fresh JVM, and the schemes in turn.
 */
class PreloadingTest extends SchemeSuite {
  @Test
  void noUpdateRunsTheInitializerOfAClass() throws Exception {
    int runs = 0;
    for (String structure : Workload.all().keySet()) {
      String scheme = schemes().get(runs++ % schemes().size()).name();
      String log =
          ChildJvm.run(
              Child.class,
              "-Xlog:class+init=info",
              "-Dscheme=" + scheme,
              "-Dstructure=" + structure);
      int start = log.indexOf("FIRST UPDATE");
      assertTrue(log.substring(0, start).contains("Initializing"), "the log has another format");
      List<String> initialized =
          log.substring(start, log.indexOf("LAST UPDATE"))
              .lines()
              .filter(line -> line.contains("Initializing") && !line.contains("no method"))
              // The JVM makes these afresh if linking a call has failed.
              .filter(line -> !line.contains("LambdaForm$"))
              .toList();
      assertEquals(List.of(), initialized, structure + " under " + scheme);
    }
  }

  static final class Child {
    public static void main(String[] args) {
      try (Reclaimer reclaimer = Reclaimer.create(System.getProperty("scheme"))) {
        Workload workload = Workload.all().get(System.getProperty("structure")).apply(reclaimer);
        System.out.println("FIRST UPDATE");
        for (int step = 0; step < 5_000; step++) {
          workload.step();
        }
        workload.drain();
        for (int number = 0; number < 10_000; number++) {
          workload.add(number);
        }
        for (int number = 10_000; number > 0; number--) {
          workload.take(number - 1);
        }
        System.out.println("LAST UPDATE");
      }
    }
  }
}
