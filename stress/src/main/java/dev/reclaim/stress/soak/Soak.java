package dev.reclaim.stress.soak;

import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Runs one {@link Shift} for each scheme in production mode and one in checked mode, each in a JVM
 * of its own, so that the JIT compiles what it would for a user and a crash is a reported failure.
 */
public final class Soak {
  private Soak() {}

  /**
   * Takes the time to run in all, such as 30m or 90s, and the first seed. Exits with 1 if any shift
   * fails.
   */
  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length != 2 || !args[0].matches("\\d{1,6}[smh]") || !args[1].matches("-?\\d{1,18}")) {
      System.err.println(
          "Give the soak's time, such as 90s, 30m or 2h, and a whole number as its seed");
      System.exit(2);
    }
    List<Scheme> schemes = Reclaimer.schemes();
    Duration each = Duration.parse("PT" + args[0]).dividedBy(2L * schemes.size());
    long seed = Long.parseLong(args[1]);
    long operations = 0;
    int failures = 0;
    for (Scheme scheme : schemes) {
      for (boolean checked : new boolean[] {false, true}) {
        long done = runShift(scheme.name(), checked, each, seed++);
        operations += Math.max(0, done);
        failures += done < 0 ? 1 : 0;
      }
    }
    System.out.printf(
        Locale.ROOT, "Soak: %,d operations, %d shifts failed%n", operations, failures);
    System.exit(failures == 0 ? 0 : 1);
  }

  /** Returns the operations that the shift ran, or -1 if it failed. */
  static long runShift(String scheme, boolean checked, Duration length, long seed)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");
    command.add("--enable-native-access=ALL-UNNAMED");
    // A fixed heap that is resident from the start, so that any growth is off the heap.
    command.addAll(List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"));
    command.addAll(List.of("-Dreclaim.checked=" + checked, "-cp"));
    command.addAll(List.of(System.getProperty("java.class.path"), Shift.class.getName()));
    command.addAll(List.of(scheme, String.valueOf(length.toMillis()), String.valueOf(seed)));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    // Memory must come back without any help from the system allocator's settings.
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("MALLOC_") || name.equals("GLIBC_TUNABLES"));
    Process child = builder.start();
    long operations = -1;
    try (BufferedReader output = child.inputReader(StandardCharsets.UTF_8)) {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        if (line.startsWith(Shift.OPERATIONS)) {
          operations = Long.parseLong(line.substring(Shift.OPERATIONS.length()));
        } else {
          System.out.println(line);
        }
      }
      return child.waitFor() == 0 ? operations : -1;
    } finally {
      child.destroyForcibly();
    }
  }
}
