package dev.reclaim.testkit.internal.agent;

import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Tells the application's classes from those of the JDK, the test tools and Reclaim itself. */
public final class Origin {
  private static final List<String> LIBRARIES =
      List.of(
          "java/",
          "javax/",
          "jdk/",
          "sun/",
          "com/sun/",
          "com/intellij/",
          "kotlin/",
          "kotlinx/",
          "net/bytebuddy/",
          "net/jqwik/",
          "org/agrona/",
          "org/apache/maven/",
          "org/gradle/",
          "org/jacoco/",
          "org/jetbrains/",
          "org/junit/",
          "org/objectweb/",
          "org/opentest4j/",
          "worker/org/gradle/");

  private static final String RECLAIM = "dev/reclaim/";

  /**
   * The jars of the API, the kit and Reclaim's own schemes. Structures and tests may share a
   * package with these, so names alone cannot tell them apart.
   */
  private static final List<String> CORE_JARS =
      Stream.of("", "testkit/internal/", "hazard/", "epoch/", "anchor/")
          .map(path -> jarOf(RECLAIM + path + "package-info"))
          .filter(jar -> !jar.isEmpty())
          .toList();

  private static final Map<String, Boolean> IN_CORE = new ConcurrentHashMap<>();

  private Origin() {}

  /** Tells whether a class, named with dots, belongs to the code under test or to a test. */
  public static boolean isApplicationClass(String className) {
    return isApplication(className.replace('.', '/'));
  }

  /** Takes a class's internal name, such as {@code java/lang/Object}. */
  static boolean isApplication(String name) {
    if (!name.startsWith(RECLAIM)) {
      return !startsWithAny(name, LIBRARIES);
    }
    Boolean inCore = IN_CORE.get(name);
    if (inCore == null) {
      inCore = CORE_JARS.contains(jarOf(name));
      IN_CORE.put(name, inCore);
    }
    return !inCore;
  }

  static boolean startsWithAny(String name, List<String> prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the jar or directory that holds a class, or "" if it has no class file here. */
  private static String jarOf(String name) {
    URL file = Origin.class.getClassLoader().getResource(name + ".class");
    String path = file == null ? "" : file.toString();
    return path.substring(0, Math.max(0, path.lastIndexOf(RECLAIM)));
  }
}
