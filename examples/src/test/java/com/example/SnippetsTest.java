package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each block of Java in the front pages and the guides is an excerpt of a compiled file. */
class SnippetsTest {
  private static final Path ROOT = Path.of("..");

  private static final List<String> GUIDES =
      List.of(
          "tutorial.md",
          "guards.md",
          "blocks.md",
          "writing-a-reclaimer.md",
          "production.md",
          "guarded.md",
          "deferred.md",
          "skip-list.md",
          "byte-maps.md",
          "structures.md");

  private record Block(int line, List<String> code) {}

  @Test
  void everyBlockAppearsInASourceFile() throws IOException {
    List<List<String>> sources = sources();
    List<String> stale = new ArrayList<>();
    for (Path page : pages()) {
      for (Block block : blocks(page)) {
        if (sources.stream().allMatch(s -> Collections.indexOfSubList(s, block.code()) < 0)) {
          stale.add(ROOT.relativize(page) + ":" + block.line());
        }
      }
    }
    assertEquals(List.of(), stale, "blocks of Java that no module's source contains");
  }

  @Test
  void everyGuideHasABlock() throws IOException {
    for (String guide : GUIDES) {
      assertFalse(blocks(ROOT.resolve("docs").resolve(guide)).isEmpty(), guide);
    }
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(ROOT)) {
      return Stream.concat(
              files.filter(file -> file.toString().endsWith(".md")),
              GUIDES.stream().map(ROOT.resolve("docs")::resolve))
          .toList();
    }
  }

  private static List<Block> blocks(Path page) throws IOException {
    List<String> lines = unindented(page);
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).equals("```java")) {
        List<String> code = lines.stream().skip(i + 1).takeWhile(l -> !l.equals("```")).toList();
        blocks.add(new Block(i + 1, code));
      }
    }
    return blocks;
  }

  private static List<List<String>> sources() throws IOException {
    List<List<String>> sources = new ArrayList<>();
    try (Stream<Path> modules = Files.list(ROOT)) {
      for (Path src : modules.map(m -> m.resolve("src")).filter(Files::isDirectory).toList()) {
        try (Stream<Path> files = Files.walk(src)) {
          for (Path file : files.filter(f -> f.toString().endsWith(".java")).toList()) {
            sources.add(unindented(file));
          }
        }
      }
    }
    return sources;
  }

  private static List<String> unindented(Path file) throws IOException {
    return Files.readAllLines(file).stream().map(String::strip).toList();
  }
}
