package dev.reclaim.project;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is exported is kept for good, so no change to it may go unnoticed. */
class ExportedApiTest {
  private static final Path RECORD = Path.of("..", "config", "api.txt");
  private static final Path CURRENT = Path.of("target", "api.txt");
  private static final Set<String> EXPORTED =
      Set.of(
          "dev.reclaim",
          "dev.reclaim.collection",
          "dev.reclaim.micrometer",
          "dev.reclaim.spi",
          "dev.reclaim.structures",
          "dev.reclaim.testkit");

  @Test
  void isAsRecorded() throws IOException {
    List<String> api =
        ArchitectureTest.CLASSES.stream()
            .filter(type -> EXPORTED.contains(type.getPackageName()))
            .sorted(Comparator.comparing(JavaClass::getName))
            .map(JavaClass::reflect)
            .filter(ExportedApiTest::isVisible)
            .flatMap(ExportedApiTest::describe)
            .toList();
    Files.createDirectories(CURRENT.getParent());
    Files.write(CURRENT, api);

    List<String> recorded = Files.readAllLines(RECORD);
    assertEquals(List.of(), without(recorded, api), "removed or changed, which breaks users");
    assertEquals(List.of(), without(api, recorded), "new: to keep it, copy " + CURRENT);
  }

  private static List<String> without(List<String> all, List<String> others) {
    return all.stream().filter(line -> !others.contains(line)).toList();
  }

  private static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Stream<String> describe(Class<?> type) {
    Stream<String> members =
        Stream.of(
                Stream.of(type.getDeclaredFields())
                    .filter(field -> isVisible(field.getModifiers()))
                    .map(Field::toGenericString),
                Stream.of(type.getDeclaredConstructors())
                    .filter(constructor -> isVisible(constructor.getModifiers()))
                    .map(Constructor::toGenericString),
                Stream.of(type.getDeclaredMethods())
                    .filter(method -> isVisible(method.getModifiers()) && !method.isSynthetic())
                    .map(Method::toGenericString))
            .flatMap(Stream::sorted);
    return Stream.concat(Stream.of(type.toString()), members.map(member -> "  " + member))
        .map(line -> line.replaceAll("\\bjava(\\.[a-z]+)+\\.", ""));
  }
}
