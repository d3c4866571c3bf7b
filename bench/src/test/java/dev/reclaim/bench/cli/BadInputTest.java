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
          compare --reclaimer rcu                    | 'rcu'; choose from none, immediate, epoch,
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
          compare --precision 2                      | such as 2% or 0.5%, not '2'
          compare --precision 0%                     | above 0% and below 100%
          compare --precision -2%                    | above 0% and below 100%
          compare --precision 100%                   | above 0% and below 100%
          compare --precision 2% --time-limit 0      | --time-limit must be at least 1ms
          compare --time-limit 1min                  | only with --precision
          compare --slice 0                          | --slice must be at least 1ms
          compare --reclaimer immediate              | with --threads 1 or a mix without updates
          compare --structure splay-bst --reclaimer immediate --threads 1 | no thread of its own
          compare --workload ycsb-g                  | choose from ycsb-a, ycsb-b,
          compare --workload ycsb-a --mix 0:0:100    | leave out --mix
          compare --workload ycsb-e --structure hash-map | only ordered maps can scan
          compare --workload ycsb-a --structure queue | are for maps
          compare --structure queue --mix 0:0:0:0:100 | puts are for maps
          compare --batch 0                          | --batch must be from 1
          compare --batch 8                          | with the mix 0:0:100
          compare --distribution shifted             | is for allocators
          compare --key-bytes 24                     | are for byte maps
          compare --value-bytes 24                   | is for byte maps and allocators
          compare --structure lmdb --key-bytes 4     | --key-bytes must be from 8 to 1024
          compare --structure lmdb --key-bytes 20 --key-format url | must be from 48
          compare --structure lmdb --value-bytes 9-8 | runs backwards
          compare --structure lmdb --value-bytes -8  | is not a length or a range
          compare --structure lmdb --value-bytes 64Mi --keys 1M | cannot fit in
          compare --structure lmdb                   | run it through bench/run
          compare --structure ohc --mix 0:50:0:0:50  | cannot run puts beside removals
          experiment                                 | Name an experiment; choose from howley-trees,
          experiment knuth                           | Unknown experiment 'knuth'
          experiment guard --forks 0                 | --forks must be from 1
          experiment guard --fork 2                  | Unknown argument '--fork'
          stall --structure guard                    | no operation to stall
          stall --reclaimer immediate --threads 1    | only under compare
          stall --stalled 0                          | --stalled must be from 1
          stall --scan-pause 1ms                     | only with --park scan
          stall --mix 0:100:0                        | needs a steady size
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
