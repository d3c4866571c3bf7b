package dev.reclaim.bench.result;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Writes one row for each cell, with the JSON format's names as columns. */
public final class CsvFormat {
  private static final List<String> SHARES =
      List.of("insertPercent", "removePercent", "getPercent", "scanPercent", "putPercent");

  private static final List<String> COLUMNS =
      List.of(
          """
          run structure variant reclaimer settings togetherWith kind threads keys
          insertPercent removePercent getPercent scanPercent distribution scanLength
          opsPerSecond spread.min spread.max spread.stdDev peakUnreclaimed heapBytesPerOp
          bytesPerKey latencyNanos.p50 latencyNanos.p99 latencyNanos.p999 latencyNanos.max
          parkedIn opsPerSecondDuringStall opsPerSecondAfterStall bound finalUnreclaimed
          drainSeconds exhaustedAtSeconds error putPercent workload batch keyBytes valueBytes
          keyFormat residentBytesPerKey payloadBytesPerKey residentBytes peakUnreclaimedBytes
          boundBytes stalledThreads
          """
              .split("\\s+"));

  /** What a spreadsheet would run as a formula, or turn into a number or a date. */
  private static final Pattern NOT_TEXT = Pattern.compile("(?s)[\t\r\n].*|\\s*[-=+@0-9].*");

  private CsvFormat() {}

  /** Returns the text of a CSV file. */
  public static String write(List<Run> runs) {
    List<List<String>> rows = new ArrayList<>(List.of(COLUMNS));
    for (int run = 0; run < runs.size(); run++) {
      for (Result result : runs.get(run).results()) {
        rows.add(row(run, result.cell(), JsonFormat.toTree(result)));
      }
      for (Failure failure : runs.get(run).failures()) {
        rows.add(row(run, failure.cell(), JsonFormat.toTree(failure)));
      }
    }
    try {
      return new CsvMapper().writeValueAsString(rows);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> row(int run, Cell cell, ObjectNode node) {
    node.put("run", run + 1);
    node.put("togetherWith", String.join(" ", cell.togetherWith()));
    node.put("settings", Fields.pairs(cell.settings()));
    // A spreadsheet would take 20:20:60 for a time of day, so each share has a column.
    String mix = cell.mix();
    if (mix != null && mix.matches("[0-9]{1,3}(:[0-9]{1,3}){2,4}")) {
      String[] shares = (mix + ":0:0").split(":", -1);
      for (int i = 0; i < SHARES.size(); i++) {
        node.put(SHARES.get(i), Integer.parseInt(shares[i]));
      }
    }
    return COLUMNS.stream().map(column -> text(node.at("/" + column.replace('.', '/')))).toList();
  }

  private static String text(JsonNode value) {
    if (value.isNumber() && Double.isFinite(value.doubleValue())) {
      return new BigDecimal(value.asText()).stripTrailingZeros().toPlainString();
    }
    String text = value.isTextual() ? value.textValue() : "";
    return NOT_TEXT.matcher(text).matches() ? "'" + text : text;
  }
}
