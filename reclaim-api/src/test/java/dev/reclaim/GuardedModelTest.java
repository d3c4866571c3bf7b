package dev.reclaim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guarded.Lease;
import dev.reclaim.internal.os.CallStack;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Explores the interleavings of readers and writers. No resource may be closed under a reader,
 * closed twice, or left open. The table has one slot, so the threads contend for it and seal it.
 */
@Tag("checked")
public class GuardedModelTest {
  private static final boolean STRESS = Boolean.getBoolean("reclaim.stress");
  private static final int INTERLEAVINGS =
      Integer.getInteger("reclaim.interleavings", STRESS ? 20_000 : 100);

  @Test
  void everyResourceIsClosedOnceAndAfterItsReaders() {
    System.getProperties().putIfAbsent("lincheck.logLevel", "ERROR");
    ModelCheckingOptions options =
        new ModelCheckingOptions()
            .iterations(0)
            .invocationsPerIteration(INTERLEAVINGS)
            .minimizeFailedScenario(false)
            .sequentialSpecification(NoFailure.class)
            .addGuarantee(
                ManagedStrategyGuaranteeKt.forClasses(
                        CallStack.class.getName(),
                        CompletableFuture.class.getName(),
                        "java.util.IdentityHashMap",
                        "java.util.ArrayList")
                    .allMethods()
                    .ignore());
    options.addCustomScenario(race("", "read", "close"));
    options.addCustomScenario(race("read", "read", "replace"));
    options.addCustomScenario(race("keep", "read", "replace"));
    options.addCustomScenario(race("keep", "read", "endKept"));
    options.addCustomScenario(race("keep", "endKept read", "endKept replace"));
    if (STRESS) {
      options.addCustomScenario(race("keep", "endKept", "read", "close"));
      options.addCustomScenario(race("read", "read", "read", "replace close"));
      options.addCustomScenario(race("read", "read", "replace", "close"));
    }
    options.check(Scene.class);
  }

  /** Each argument names the methods of the scene that one thread calls; the first comes before. */
  private static ExecutionScenario race(String setup, String... threads) {
    return new ExecutionScenario(
        actors(setup), Stream.of(threads).map(GuardedModelTest::actors).toList(), List.of(), null);
  }

  private static List<Actor> actors(String names) {
    return Stream.of(names.split(" "))
        .flatMap(name -> Stream.of(Scene.class.getMethods()).filter(m -> m.getName().equals(name)))
        .map(method -> new Actor(method, List.of()))
        .toList();
  }

  private static final class Resource implements AutoCloseable {
    volatile int closes;

    @Override
    public synchronized void close() {
      closes++;
    }
  }

  /** Each operation returns the closes that it saw of a resource that it had the right to use. */
  public static final class Scene {
    private final List<Object> tokens = new ArrayList<>();
    private final Resource first = new Resource();
    private final Resource second = new Resource();
    private final Guarded<Resource> guarded =
        new Guarded<>(first, Runnable::run, 1, (slot, token) -> tokens.add(token));
    private Lease<Resource> kept;
    private Resource held;
    private boolean replaced;

    public int read() {
      try (Lease<Resource> lease = guarded.acquire()) {
        return lease.get().closes;
      } catch (IllegalStateException closed) {
        return 0;
      }
    }

    public int keep() {
      kept = guarded.acquire();
      held = kept.get();
      return held.closes;
    }

    public int endKept() {
      held = null;
      kept.close();
      return 0;
    }

    public int replace() {
      try {
        guarded.replace(second);
        replaced = true;
      } catch (IllegalStateException closed) {
        replaced = false;
      }
      return 0;
    }

    public int close() {
      guarded.close();
      return 0;
    }

    @Validate
    public void everythingClosesOnce() {
      if (held != null) {
        assertEquals(0, held.closes, "closes under the kept lease");
        kept.close();
      }
      assertTrue(!replaced || first.closes == 1, "the replaced resource is closed at once");
      guarded.close();
      assertEquals(1, first.closes);
      assertEquals(replaced ? 1 : 0, second.closes);
      assertTrue(guarded.whenClosed().isDone());
    }
  }

  /** What the scene's operations should return, in any order. */
  public static final class NoFailure {
    public int read() {
      return 0;
    }

    public int keep() {
      return 0;
    }

    public int endKept() {
      return 0;
    }

    public int replace() {
      return 0;
    }

    public int close() {
      return 0;
    }
  }
}
