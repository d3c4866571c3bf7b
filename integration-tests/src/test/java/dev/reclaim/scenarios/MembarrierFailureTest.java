package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.sun.jna.Callback;
import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What the schemes that use {@code membarrier} do when JNA or the kernel lets them down. */
@EnabledOnOs(
    value = OS.LINUX,
    architectures = {"amd64", "aarch64"})
class MembarrierFailureTest {
  private static final List<String> SCHEMES = List.of("hazard", "epoch-hazard", "pass-the-buck");
  private static final String UNSUPPORTED = "this kernel has no membarrier, or cannot filter it";
  private static final int WRITES = 5000;

  @Test
  void theyFallBackWhenJnaHasANativePartOfAnotherVersion() throws Exception {
    assertEquals(
        List.of(
            "hazard: asymmetric 0, held 1",
            "epoch-hazard: asymmetric 0, held 1",
            "pass-the-buck: asymmetric 0, held 1"),
        run(MismatchedJna.class));
  }

  @Test
  void theyRegisterAgainWhenTheKernelHasForgottenTheProcess() throws Exception {
    assertEquals(
        List.of(
            "hazard: asymmetric 1, held 1",
            "epoch-hazard: asymmetric 1, held 1",
            "pass-the-buck: asymmetric 1, held 1"),
        run(LostRegistration.class));
  }

  @Test
  void theyTrustNoSlotOnceTheCallIsRefusedAndWarnOnce() throws Exception {
    assertEquals(
        List.of(
            "hazard: asymmetric 1, held " + WRITES,
            "epoch-hazard: asymmetric 1, held " + WRITES,
            "pass-the-buck: asymmetric 1, held " + WRITES,
            "warnings 1"),
        run(LateRefusal.class));
  }

  private static List<String> run(Class<?> child) throws Exception {
    String output = ChildJvm.run(child);
    assumeFalse(output.equals(UNSUPPORTED), UNSUPPORTED);
    return output.lines().toList();
  }

  /** Prints what each scheme keeps for a stalled reader, and checks that it frees that later. */
  private static void writeBehindAReader() {
    for (String scheme : SCHEMES) {
      try (Cell cell = new Cell(Reclaimer.create(scheme), 100_000)) {
        cell.set(-1);
        try (Guard reader = cell.pool.enter()) {
          long node = reader.protect(0, cell.link);
          for (int i = 0; i < WRITES; i++) {
            cell.set(i);
          }
          cell.reclaimer.flush();
          assertEquals(-1, Cell.valueOf(node));
          Long asymmetric = cell.reclaimer.stats().counters().get("asymmetric-fence");
          System.out.println(scheme + ": asymmetric " + asymmetric + ", held " + cell.pending());
        }
        cell.reclaimer.flush();
        assertEquals(0, cell.pending());
      }
    }
  }

  private static boolean kernelOffersTheFence() {
    Object[] query = {Platform.isIntel() ? 324L : 283L, 0L, 0L, 0L};
    long commands = Function.getFunction(Platform.C_LIBRARY_NAME, "syscall").invokeLong(query);
    long privateExpedited = 1 << 3;
    return commands > 0 && (commands & privateExpedited) != 0;
  }

  /** JNA then throws a plain {@link Error}, which is no {@link LinkageError}. */
  static final class MismatchedJna {
    public static void main(String[] args) throws Exception {
      try (InputStream in = Callback.class.getResourceAsStream("Native.class")) {
        String original = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        String expected = Native.VERSION_NATIVE; // A constant, so it loads no class.
        String changed = original.replace(expected, "0" + expected.substring(1));
        assertNotEquals(original, changed);
        MethodHandles.privateLookupIn(Callback.class, MethodHandles.lookup())
            .defineClass(changed.getBytes(StandardCharsets.ISO_8859_1));
      }
      writeBehindAReader();
    }
  }

  /**
   * The library starts on a thread whose registration never reaches the kernel. Other threads then
   * get {@code EPERM}, as in a process that was restored from a checkpoint.
   */
  static final class LostRegistration {
    public static void main(String[] args) throws Exception {
      FutureTask<Boolean> start =
          new FutureTask<>(
              () -> {
                boolean filtered = kernelOffersTheFence() && Seccomp.ignoreMembarrier();
                Reclaimer.create("hazard").close();
                return filtered;
              });
      new Thread(start).start();
      if (start.get()) {
        writeBehindAReader();
      } else {
        System.out.println(UNSUPPORTED);
      }
    }
  }

  static final class LateRefusal {
    public static void main(String[] args) {
      Reclaimer.create("hazard").close();
      if (!kernelOffersTheFence() || !Seccomp.refuseMembarrier()) {
        System.out.println(UNSUPPORTED);
        return;
      }
      try (LoggedWarnings warnings = new LoggedWarnings()) {
        writeBehindAReader();
        System.out.println("warnings " + warnings.containing("membarrier"));
      }
    }
  }
}
