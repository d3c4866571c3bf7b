package dev.reclaim.bench.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.result.Findings;
import dev.reclaim.bench.result.JsonFormat;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Run;
import dev.reclaim.bench.result.Section;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Writes one page that needs nothing else. It opens with the outcome. Then each workload is a
 * section, stall studies first, with a panel for each run that measured it. The tables are written
 * here; {@code report.js} draws each panel's charts from its {@code data-results} attribute. All
 * text goes through {@link #escape}.
 */
public final class HtmlReport {
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Reclaim benchmark results</title>
      """;

  private final List<Run> runs;
  private final StringBuilder page = new StringBuilder(HEAD);

  private HtmlReport(List<Run> runs) {
    this.runs = runs;
  }

  /** Returns the page for these runs. */
  public static String write(List<Run> runs) {
    return new HtmlReport(runs).render();
  }

  private String render() {
    page.append("<style>\n").append(resource("report.css")).append("</style>\n</head>\n<body>\n");
    element("h1", "Reclaim benchmark results");
    page.append("<header class=\"panels\">\n");
    for (int run = 0; run < runs.size(); run++) {
      summarize(run);
    }
    page.append("</header>\n");
    sectionsByTitle().forEach(this::section);
    page.append("<footer>\n");
    element("h2", "How it was measured");
    page.append("<div class=\"panels\">\n");
    for (int run = 0; run < runs.size(); run++) {
      describe(run);
    }
    page.append("</div>\n<details>\n");
    element("summary", "Charts by Apache ECharts");
    element("pre", resource(ECHARTS + "NOTICE") + "\n" + resource(ECHARTS + "LICENSE"));
    page.append("</details></footer>\n");
    for (String script : List.of(ECHARTS + "dist/echarts.min.js", "report.js")) {
      page.append("<script>\n").append(resource(script)).append("\n</script>\n");
    }
    return page.append("</body>\n</html>\n").toString();
  }

  /** Returns, for each title, the sections that have it by the index of their run. */
  private Map<String, Map<Integer, Section>> sectionsByTitle() {
    Map<String, Map<Integer, Section>> byTitle = new LinkedHashMap<>();
    for (boolean stalls : List.of(true, false)) {
      for (int run = 0; run < runs.size(); run++) {
        for (Section section : Section.of(runs.get(run))) {
          if (section.isStall() == stalls) {
            byTitle
                .computeIfAbsent(Titles.of(section), unused -> new TreeMap<>())
                .put(run, section);
          }
        }
      }
    }
    return byTitle;
  }

  private void summarize(int index) {
    Run run = runs.get(index);
    page.append("<div>\n");
    runHeading(index);
    Findings findings = run.experiment();
    if (findings == null) {
      Summary.of(run).forEach(paragraph -> element("p", paragraph));
    } else {
      element("p", findings.subject());
      table(Tables.of(findings));
    }
    if (run.results().isEmpty()) {
      element("p", "No cell of this run finished.");
    }
    for (Failure failure : run.failures()) {
      element("strong", TextReport.describe(failure));
    }
    page.append("</div>\n");
  }

  private void describe(int index) {
    Run run = runs.get(index);
    page.append("<div>\n");
    runHeading(index);
    element("p", TextReport.describe(run.machine()));
    if (run.command() != null) {
      element("code", run.command());
    }
    if (run.started() != null) {
      element("p", "Started " + run.started());
    }
    run.results().stream()
        .flatMap(HtmlReport::settings)
        .distinct()
        .forEach(line -> element("p", line));
    page.append("</div>\n");
  }

  private static Stream<String> settings(Result result) {
    String flags = String.join(" ", result.jvmFlags());
    if (result.tuning() != null) {
      return Stream.of(
          result.cell().structure() + ": " + result.tuning() + ". JVM flags: " + flags);
    }
    return flags.isEmpty() ? Stream.empty() : Stream.of("JVM flags: " + flags);
  }

  private void section(String title, Map<Integer, Section> byRun) {
    page.append("<section>\n");
    element("h2", title);
    page.append("<div class=\"panels\">\n");
    byRun.forEach(
        (run, section) -> {
          page.append("<div>\n");
          runHeading(run);
          page.append("<div class=\"charts\" data-results=\"")
              .append(escape(chartData(section).toString()))
              .append("\"></div>\n");
          Tables.of(section).forEach(this::table);
          page.append("</div>\n");
        });
    page.append("</div>\n</section>\n");
  }

  private void runHeading(int index) {
    if (runs.size() > 1) {
      element("h3", "Run " + (index + 1));
    }
  }

  private static ArrayNode chartData(Section section) {
    ArrayNode data = JsonNodeFactory.instance.arrayNode();
    for (Result result : section.results()) {
      ObjectNode node = JsonFormat.toTree(result, section).put("scheme", result.cell().scheme());
      data.add(node);
    }
    return data;
  }

  private void table(Table<?> table) {
    page.append("<div class=\"scroll\"><table>\n<tr>");
    table.columns().forEach(column -> cell("th", column, column.heading()));
    for (int row = 0; row < table.height(); row++) {
      page.append("</tr>\n<tr>");
      for (Table.Column column : table.columns()) {
        cell("td", column, column.cells().get(row));
      }
    }
    page.append("</tr>\n</table></div>\n");
    table.notes().forEach(note -> element("small", typeset(note)));
  }

  /** In small print a tilde looks like a minus sign. */
  private static String typeset(String text) {
    return text.replace("+-", "±").replace('~', '≈');
  }

  private void cell(String tag, Table.Column column, String text) {
    String attributes = column.numeric() ? " class=\"number\"" : "";
    page.append(
        "<"
            + tag
            + attributes
            + ">"
            + escape(column.numeric() ? typeset(text) : text)
            + "</"
            + tag
            + ">");
  }

  private void element(String tag, String text) {
    page.append("<" + tag + ">" + escape(text) + "</" + tag + ">\n");
  }

  /** Makes text safe between tags and between double quotes. */
  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
