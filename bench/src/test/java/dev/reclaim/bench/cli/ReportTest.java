package dev.reclaim.bench.cli;

import static dev.reclaim.bench.cli.Cli.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.reclaim.bench.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  @TempDir Path directory;

  /** All that {@code report} makes of some files. */
  private record Report(String text, String html, String csv) {}

  @Test
  void tablesGiveRatiosBoundsAndFailures() throws IOException {
    String text = report(Fixtures.FORMAT_1).text().replaceAll(" +", " ");

    assertContains("Mops/s spread vs epoch vs jdk-skip-list vs alone vs none\n", text);
    assertContains("bplus-tree epoch 2 9.00 +-5.0% 1 3.00 +-0.0% - 0.90 +-0.0%", text);
    assertContains("(with hazard) 2 7.20 +-5.0% 0.80 +-0.0% 2.40 +-0.0% 0.80 +-0.0% 0.72", text);
    assertContains("bplus-tree epoch 2 512 31.5 0.001 180 ns", text);
    assertContains("so a ratio to it is no measure of overhead", text.replace("\n", ""));
    assertContains("external-bst epoch 2,000,000 unbounded 250 ms", text);
    assertContains("external-bst epoch 8.00 4.00 0.50", text);
    assertContains("pool exhausted at 1.75 s", text);
    assertContains("external-bst epoch --[+***]*-", text);
    assertContains("FAILED my-map under hazard, 2 threads, 1k keys", text);
  }

  @Test
  void aRatioWhoseIntervalIncludesOneIsTooCloseToCall() throws IOException {
    Report report = report(Fixtures.BASELINE);
    String text = report.text().replaceAll("\\s+", " ");

    assertContains("external-bst hazard 1 7.92 +-3.8% ~0.99 +-", text);
    assertContains("the two cannot be told apart", text);
    assertContains(">≈0.99 ±", report.html());
    assertContains("Too close to call: hazard.", report.html());
    assertContains("Least garbage: epoch, with at most 300 nodes (9.4 KiB).", report.html());
  }

  @Test
  void theReleasesFilesShowTheFiguresThatItPrinted() throws IOException {
    Report report = report(Fixtures.RELEASED_COMPARE, Fixtures.RELEASED_STALL);
    String text = report.text().replaceAll(" +", " ");

    assertContains("bplus-tree anchor anchor-distance=10 2 10.60 +-11.0%", text);
    assertContains("external-bst hazard 0.683 0.800 1.17", text);
    assertContains("external-bst epoch -=[===]::", text);
    assertContains(">48,183</td>", report.html());
  }

  @Test
  void aWideIntervalShowsItsEnds() throws IOException {
    String noisy =
        Fixtures.BASELINE.replace("7600000, 7970000, 8200000", "4000000, 8000000, 16000000");

    assertContains("~0.99 (0.18 to 5.54)", report(noisy).text());
  }

  @Test
  void overheadIsSplitIntoProtectionAndReclamation() throws IOException {
    String text = report(Fixtures.BASELINE).text().replaceAll("\\s+", " ");

    // A get takes 50 ns under the baseline and 62.5 under epoch; the mix takes 100 and 125.
    assertContains("external-bst epoch 1 25.0 +-0.0 12.5 +-0.0 12.5 +-0.0", text);
    assertContains("The baseline, immediate, protects nothing", text);
    assertContains("A cost below zero is noise if it has a ~", text);
  }

  @Test
  void thePageOpensWithTheOutcomeAndTheStall() throws IOException {
    String html = report(Fixtures.FORMAT_1).html();
    String opening = html.substring(html.indexOf("<h1>"), html.indexOf("</h2>"));

    assertContains("bplus-tree under epoch, at 9.00 Mops/s, 3.00 times jdk-skip-list.", opening);
    assertContains("external-bst under hazard, with at most 260 nodes.", opening);
    assertContains("<h2>Stall in one read", opening);
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void outputIsTheSameInEveryLocale(String tag) throws IOException {
    Report expected = report(Fixtures.FORMAT_1);
    String list = Cli.run("list").out();
    Locale original = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertEquals(expected, report(Fixtures.FORMAT_1));
      assertEquals(list, Cli.run("LIST").out());
      Cli.run("compare --structure LINKED-LIST --distribution ZIPF --keys 1KI --capacity 1.0k")
          .refusedWith("--capacity 1000 cannot hold 1024 keys");
    } finally {
      Locale.setDefault(original);
    }
  }

  @Test
  void severalFilesShareTheSectionsOfOnePage() throws IOException {
    Report one = report(Fixtures.FORMAT_1);
    Report two = report(Fixtures.FORMAT_1, Fixtures.FORMAT_1);

    assertEquals(count("<h2>", one.html()), count("<h2>", two.html()));
    assertEquals(2 * count("<table>", one.html()), count("<table>", two.html()));
    assertContains("<h3>Run 2</h3>", two.html());
    assertContains("\n2,bplus-tree,", two.csv());
  }

  @Test
  void markupInAnyStringStaysText() throws IOException {
    String markup = "</script><img src=x>\\\"&";
    String everywhere =
        Fixtures.FORMAT_1.replaceAll("(: |\\[)\"", "$1\"" + markup.replace("\\", "\\\\"));
    String html = report(everywhere.replace("anchor-distance", markup)).html();

    assertFalse(html.contains("<img src=x"));
    assertEquals(2, count("</script>", html));
    assertContains("<td>&lt;/script&gt;&lt;img src=x&gt;&quot;&amp;bplus-tree</td>", html);
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@A1", "\\t=1", " =1", "1-2"})
  void aNameIsNeverAFormula(String name) throws IOException {
    String row = report(Fixtures.minimal('"' + name + '"')).csv().lines().toList().get(1);

    assertContains("1,'" + name.replace("\\t", "\t") + ",", row.replace("\"", ""));
  }

  @Test
  void aNameCannotBreakARowOrSteerTheTerminal() throws IOException {
    Report report = report(Fixtures.minimal("\"a,\\\"b\\n\\u001b[2J\""));

    assertContains("\n1,\"a,\"\"b\n\u001b[2J\",", report.csv());
    assertContains("a,\"b  [2J", report.text());
  }

  private Report report(String... contents) throws IOException {
    Path html = directory.resolve("page.html");
    Path csv = directory.resolve("rows.csv");
    Object[] paths = new Object[2 + contents.length];
    paths[0] = html;
    paths[1] = csv;
    for (int i = 0; i < contents.length; i++) {
      paths[2 + i] = Fixtures.save(directory, contents[i]);
    }
    Cli cli = Cli.run("report --html {} --csv {}" + " {}".repeat(contents.length), paths);
    return new Report(cli.succeeded().out(), Files.readString(html), Files.readString(csv));
  }

  private static int count(String part, String text) {
    return text.split(part, -1).length - 1;
  }
}
