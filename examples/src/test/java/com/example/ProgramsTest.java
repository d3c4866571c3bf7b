package com.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.example.mailbox.Main;
import com.example.usage.MapTour;
import com.example.usage.QuickStart;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The programs print what the pages say. */
class ProgramsTest {
  @Test
  void quickStart() {
    assertEquals(List.of("{Peru=Lima}"), outputOf(QuickStart::main));
  }

  @Test
  void mapTour() {
    assertEquals(
        List.of("500", "105=75", "<h1>Hello</h1>", "H", "{[Oslo, 9]=4.0, [Oslo, 10]=0.5}"),
        outputOf(MapTour::main));
  }

  @Test
  void tutorial() {
    assertEquals(
        Stream.of(
                "anchor",
                "epoch",
                "epoch-hazard",
                "eras",
                "hazard",
                "hazard-fenced",
                "hyaline",
                "interval",
                "pass-the-buck",
                "ref-count")
            .map(scheme -> scheme + ": got 'message 20000', freed 20000")
            .toList(),
        outputOf(Main::main).stream().map(line -> line.replaceFirst(" \\{.*", "")).toList());
  }

  private static List<String> outputOf(Consumer<String[]> program) {
    PrintStream original = System.out;
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    System.setOut(new PrintStream(output, true, UTF_8));
    try {
      program.accept(new String[0]);
    } finally {
      System.setOut(original);
    }
    return output.toString(UTF_8).lines().toList();
  }
}
