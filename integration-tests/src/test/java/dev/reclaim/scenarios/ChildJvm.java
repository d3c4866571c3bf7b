package dev.reclaim.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a main class in a JVM of its own, for tests that need other flags or limits. */
public final class ChildJvm {
  static final String OPENS = "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED";
  static final String NATIVE = "--enable-native-access=ALL-UNNAMED";

  private ChildJvm() {}

  /** Returns what the child printed, once it has ended normally. It gets the flags of a user. */
  public static String run(Class<?> main, String... flags) throws Exception {
    List<String> all = new ArrayList<>(List.of(OPENS, NATIVE, "-XX:+UseSerialGC"));
    all.addAll(List.of(flags));
    return run(main, entry -> true, all.toArray(String[]::new));
  }

  /** Gives the child only these flags, and the entries of the class path that are to be kept. */
  static String run(Class<?> main, Predicate<String> keep, String... flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(List.of(flags));
    command.add("-cp");
    command.add(classPath().filter(keep).collect(Collectors.joining(File.pathSeparator)));
    command.add(main.getName());
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("MALLOC_"));
    Process child = builder.start();
    try {
      String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertEquals(0, child.waitFor(), output);
      return output.strip();
    } finally {
      child.destroyForcibly();
    }
  }

  static Stream<String> classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator));
  }

  /** Returns one of this process's figures that Linux gives in KiB, such as VmRSS, in bytes. */
  static long status(String name) throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(each -> each.startsWith(name + ":"))
            .findFirst()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", "")) << 10;
  }
}
