package dev.reclaim.bench.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reclaim.bench.result.Failure;
import dev.reclaim.bench.result.JsonFormat;
import dev.reclaim.bench.result.Result;
import dev.reclaim.bench.result.Run;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Writes one page that needs nothing else. Each workload is a section, with a panel for each run
 * that measured it. The tables are written here; {@code report.js} draws each panel's charts from
 * its {@code data-results} attribute. All text goes through {@link #escape}.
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
      describe(run);
    }
    page.append("</header>\n");
    sectionsByTitle().forEach(this::section);
    page.append("<footer><details>\n");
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
    for (int run = 0; run < runs.size(); run++) {
      for (Section section : Section.of(runs.get(run))) {
        byTitle.computeIfAbsent(section.title(), unused -> new TreeMap<>()).put(run, section);
      }
    }
    return byTitle;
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
    if (run.results().isEmpty()) {
      element("p", "No cell of this run finished.");
    }
    for (Failure failure : run.failures()) {
      element("strong", TextReport.describe(failure));
    }
    page.append("</div>\n");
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
          table(section.table());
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
      ObjectNode node = JsonFormat.toTree(result).put("scheme", result.cell().scheme());
      node.put("baseline", section.results().indexOf(section.baseline(result)));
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
  }

  private void cell(String tag, Table.Column column, String text) {
    String attributes = column.numeric() ? " class=\"number\"" : "";
    page.append("<" + tag + attributes + ">" + escape(text) + "</" + tag + ">");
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
