package dev.reclaim.bench.run;

import dev.reclaim.bench.catalog.HeavyPeer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.agrona.IoUtil;

/** Fetches the libraries of heavy peers through Maven, and compiles their adapters. */
final class PeerLibraries {
  /** Names the directory with their {@code pom.xml}. The script {@code bench/run} sets it. */
  private static final String SOURCES = "reclaim.bench.peers";

  private final Map<String, List<Path>> classPaths = new HashMap<>();

  /**
   * Makes the peer ready to be measured, unless an earlier run has.
   *
   * @throws IllegalArgumentException if that fails
   */
  void fetch(HeavyPeer peer, PrintWriter progress) {
    if (classPaths.containsKey(peer.library())) {
      return;
    }
    String sources = System.getProperty(SOURCES);
    if (sources == null) {
      throw new IllegalArgumentException(
          peer.name() + " is not in this jar: run it through bench/run, which fetches it");
    }
    Path pom = Path.of(sources, "pom.xml");
    Path home =
        Path.of(System.getProperty("reclaim.bench.output", ""), "peers", peer.library())
            .toAbsolutePath();
    try {
      Path stamp = home.resolve("fetched-with.xml");
      if (!Files.exists(stamp) || Files.mismatch(pom, stamp) >= 0) {
        progress.println("Fetching the library of " + peer.name() + " into " + home);
        IoUtil.delete(home.toFile(), true);
        download(peer, pom, Files.createDirectories(home));
        Files.copy(pom, stamp);
      }
      List<Path> classPath = new ArrayList<>(files(home.resolve("lib"), ".jar"));
      classPath.add(home.resolve("classes"));
      compile(
          peer,
          files(pom.resolveSibling(peer.library()), ".java"),
          classPath,
          home.resolve("classes"));
      classPaths.put(peer.library(), classPath);
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot fetch " + peer.name() + ": " + e.getMessage(), e);
    }
  }

  /** Returns what the JVM of a peer that was fetched adds to its class path. */
  List<Path> classPath(HeavyPeer peer) {
    return Objects.requireNonNull(classPaths.get(peer.library()));
  }

  private static void download(HeavyPeer peer, Path pom, Path home) throws IOException {
    Path log = home.resolve("maven.log");
    Process maven =
        new ProcessBuilder(
                "mvn",
                "-B",
                "-q",
                "-f",
                pom.toString(),
                "-P",
                peer.library(),
                "dependency:copy-dependencies",
                "-DincludeScope=runtime",
                "-DoutputDirectory=" + home.resolve("lib"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    maven.getOutputStream().close();
    if (maven.onExit().join().exitValue() != 0) {
      throw new IOException("Maven failed; see " + log);
    }
  }

  private static void compile(
      HeavyPeer peer, List<Path> sources, List<Path> classPath, Path classes) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-nowarn",
                "-d",
                classes.toString(),
                "-cp",
                Launcher.classPathWith(classPath)));
    sources.forEach(source -> arguments.add(source.toString()));
    StringWriter messages = new StringWriter();
    PrintWriter out = new PrintWriter(messages, true);
    ToolProvider javac =
        ToolProvider.findFirst("javac")
            .orElseThrow(() -> new IOException("it needs a JDK's compiler"));
    if (javac.run(out, out, arguments.toArray(String[]::new)) != 0) {
      throw new IOException(
          peer.adapter()
              + " does not compile: "
              + messages.toString().lines().findFirst().orElse(""));
    }
  }

  private static List<Path> files(Path directory, String suffix) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }
}
