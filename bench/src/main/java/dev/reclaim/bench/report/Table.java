package dev.reclaim.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Text in named columns, for the terminal or the page. A column with nothing in it is left out. */
public final class Table<R> {
  record Column(String heading, boolean numeric, List<String> cells) {}

  private final List<R> rows;
  private final List<Column> columns = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /** Starts a table with a row for each of these. */
  public Table(List<R> rows) {
    this.rows = rows;
  }

  /** Adds a column that is aligned to the left. */
  public Table<R> text(String heading, Function<R, String> cell) {
    return add(heading, false, cell);
  }

  /** Adds a column that is aligned to the right. */
  public Table<R> number(String heading, Function<R, String> cell) {
    return add(heading, true, cell);
  }

  /** Adds a sentence or two beneath the table, if they apply. */
  Table<R> note(boolean applies, String text) {
    if (applies) {
      notes.add(text);
    }
    return this;
  }

  /** Lays the table out for a terminal. */
  public String toText() {
    List<StringBuilder> lines = new ArrayList<>();
    for (int line = 0; line <= rows.size(); line++) {
      lines.add(new StringBuilder());
    }
    for (Column column : columns) {
      List<String> cells = new ArrayList<>(List.of(column.heading()));
      cells.addAll(column.cells());
      cells.replaceAll(TextReport::printable);
      int width = cells.stream().mapToInt(String::length).max().orElseThrow();
      for (int line = 0; line < cells.size(); line++) {
        String cell = cells.get(line);
        String gap = " ".repeat(width - cell.length());
        lines.get(line).append("  ").append(column.numeric() ? gap + cell : cell + gap);
      }
    }
    StringBuilder text = new StringBuilder();
    lines.forEach(line -> text.append(line.toString().stripTrailing()).append('\n'));
    notes.forEach(note -> text.append(TextReport.wrap(note)));
    return text.toString();
  }

  List<Column> columns() {
    return columns;
  }

  List<String> notes() {
    return notes;
  }

  boolean hasFigures() {
    return columns.stream()
        .anyMatch(column -> column.numeric() && !column.heading().equals(Tables.THREADS));
  }

  int height() {
    return rows.size();
  }

  private Table<R> add(String heading, boolean numeric, Function<R, String> cell) {
    List<String> cells = rows.stream().map(cell).toList();
    if (!cells.stream()
        .allMatch(text -> text.isEmpty() || (numeric && text.equals(Units.ABSENT)))) {
      columns.add(new Column(heading, numeric, cells));
    }
    return this;
  }
}
