package dev.reclaim.bench.cli;

import dev.reclaim.bench.catalog.Catalog;
import dev.reclaim.bench.report.TextReport;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import picocli.CommandLine.Option;

/** The option that brings in users' structures and reclaimers. */
final class PlugInOptions {
  @Option(
      names = {"--classpath", "--class-path"},
      paramLabel = "JAR",
      description = "Jars or directories with your own structures and reclaimers.")
  private List<String> classPaths = new ArrayList<>();

  List<Path> paths() {
    return classPaths.stream()
        .flatMap(classPath -> List.of(classPath.split(File.pathSeparator)).stream())
        .map(Path::of)
        .toList();
  }

  Catalog catalog(PrintWriter warnings) {
    URL[] urls = paths().stream().map(PlugInOptions::checkedUrl).toArray(URL[]::new);
    ClassLoader loader = new URLClassLoader(urls, Catalog.class.getClassLoader());
    return new Catalog(loader, warning -> warnings.println(TextReport.printable(warning)));
  }

  private static URL checkedUrl(Path path) {
    if (!Files.exists(path)) {
      throw new IllegalArgumentException("--classpath " + path + ": no such file or directory");
    }
    try {
      if (!Files.isDirectory(path)) {
        new JarFile(path.toFile()).close();
      }
      return path.toUri().toURL();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "--classpath " + path + ": not a readable jar (" + e.getMessage() + ")", e);
    }
  }
}
