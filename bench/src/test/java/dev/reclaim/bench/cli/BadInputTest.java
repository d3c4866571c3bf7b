package dev.reclaim.bench.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.bench.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          comapre                                    | choose from list, compare, stall, report
          compare --thread 2                         | Unknown argument '--thread'
          compare --keys                             | --keys
          compare --structure btree                  | 'btree'; choose from bplus-tree,
          compare --structure java.lang.String       | is not a structure
          compare --structure ,                      | Nothing to measure
          compare --reclaimer rcu                    | 'rcu'; choose from none, epoch, hazard,
          compare --reclaimer gc                     | needs a reclaimer other than gc
          compare --distribution normal              | choose from uniform, zipf, ascending
          compare --mix 20:20:50                     | totals 90, not 100
          compare --mix 50/50                        | is not insert:remove:get
          compare --mix 0:50:50                      | would only empty it
          compare --structure queue --mix 0:0:0:100  | only ordered maps can scan
          compare --structure queue --mix 60:40:0    | first two shares are equal
          compare --keys 0                           | --keys must be from 1
          compare --keys 5G                          | --keys must be from 1
          compare --keys 1,000,000                   | commas separate values
          compare --keys 100.000                     | 100.000
          compare --keys 1k --capacity 10            | cannot hold 1000 keys
          compare --threads 0                        | --threads must be from 1
          compare --forks 0                          | --forks must be from 1
          compare --time 5                           | a time with its unit
          compare --time 0                           | --time must be at least 1ms
          compare --set anchor-distance              | is not [RECLAIMER.]SETTING=VALUE
          compare --set distance=2                   | choose from cache-size,
          compare --set anchor-distance=0            | anchor-distance of anchor
          compare --set cache-size=1 --set cache-size=2 | twice
          compare --reclaimer epoch --together       | at least two reclaimers
          compare --classpath absent.jar             | absent.jar: no such file
          stall --stall 0                            | --stall must be at least 1ms
          stall --park write                         | choose from read, update
          stall --mix 100:0:0                        | needs a steady size
          report                                     | FILE
          report absent.json                         | absent.json: no such file
          """)
  void getsOneLineBeforeAnyCellRuns(String line, String expected) {
    Cli.run(line).refusedWith(expected);
  }

  @Test
  void anOutputThatCannotBeWrittenIsRefusedFirst() throws IOException {
    Path file = Files.createFile(directory.resolve("file"));
    Cli.run("compare --json {}", directory.resolve("absent/a.json"))
        .refusedWith("its directory does not exist");
    Cli.run("stall --html {}", directory).refusedWith("it is a directory");
    Cli.run("compare --csv {}", file.resolve("a.csv")).refusedWith("Cannot write");
    Cli.run("compare --json {} --csv {}", file, file).refusedWith("names that file twice");
  }

  @Test
  void aReportNeverOverwritesItsInput() throws IOException {
    Path results = Fixtures.save(directory, Fixtures.FORMAT_1);
    Cli.run("report {} --html {}", results, results).refusedWith("names that file twice");
    assertEquals(Fixtures.FORMAT_1, Files.readString(results));
  }

  @Test
  void oneBadFileLeavesTheOldPageAlone() throws IOException {
    Path page = Files.writeString(directory.resolve("page.html"), "old");
    Path good = Fixtures.save(directory, Fixtures.FORMAT_1);
    Path bad = Fixtures.save(directory, "{");
    Cli.run("report {} {} --html {}", good, bad, page).refusedWith(bad + ": it is cut short");
    assertEquals("old", Files.readString(page));
  }

  @Test
  void aClassPathEntryMustBeAJar() throws IOException {
    Cli.run("list --classpath {}", Fixtures.save(directory, "text"))
        .refusedWith("not a readable jar");
  }
}
