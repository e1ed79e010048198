package dev.coinpicker.examples.common;

import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A CSV file as titles, a header and rows. It reads ahead, so that what a column holds can be told
 * from its data, as far as fits into about 100 MB.
 */
public final class Sheet {
  private static final int MAX_TITLES = 200;
  private static final long BYTES_AHEAD = 100_000_000;
  private static final Pattern SENTENCE = Pattern.compile("^([^\\s(\\[]++\\s++){3}");
  private static final Pattern HEADING =
      Pattern.compile("(?i)^(amount|value|fee|rate)(?!s\\b| rates)|[(\\[]");

  public final List<Row> titles;

  /** Has no cells if the file has no header. */
  public final Row header;

  /** The rows read ahead that are plainly data. */
  public final List<Row> data;

  /** All rows after the titles, without the header and its repetitions. */
  public final Iterator<Row> rows;

  final ColumnOptions options;
  private final List<Heading> headings;
  private final List<Integer> ignored;
  private final int width;

  /** {@code isTitle} serves where there is no header, and {@code cells} is the least in a row. */
  public Sheet(
      CsvFile csv,
      ColumnOptions options,
      int cells,
      Predicate<Row> isData,
      Predicate<Row> isTitle) {
    this.options = options;
    List<Row> ahead = new ArrayList<>();
    while (csv.hasNext() && ahead.size() < MAX_TITLES && !isData.test(csv.peek())) {
      ahead.add(csv.next());
    }
    header = header(ahead, cells, csv.peekOrNone());
    headings = header.cells().stream().map(Heading::of).toList();
    titles = ahead.stream().filter(hasHeader() ? r -> r.line() < header.line() : isTitle).toList();
    ahead.removeAll(titles);
    ahead.removeIf(row -> hasHeader() && row.line() == header.line());
    for (long bytes = 0; csv.hasNext() && bytes < BYTES_AHEAD; ahead.add(csv.next())) {
      bytes += 300 + csv.peek().cells().stream().mapToLong(cell -> 48 + 2L * cell.length()).sum();
    }
    data = ahead.stream().filter(isData).toList();
    rows =
        Iterators.filter(
            Iterators.concat(ahead.iterator(), csv), row -> !row.cells().equals(header.cells()));
    width =
        Math.max(headings.size(), data.stream().mapToInt(r -> r.cells().size()).max().orElse(0));
    ignored = options.ignored.stream().map(this::column).toList();
  }

  /** Takes the last row that could be it, and rather one that heads amounts and is no comment. */
  private static Row header(List<Row> lead, int cells, Row first) {
    List<Row> could = Lists.reverse(lead).stream().filter(row -> isHeader(row, cells)).toList();
    List<Row> plain = could.stream().filter(row -> !row.hasCommentMark()).toList();
    return Stream.of(plain.stream().filter(Sheet::headsNumbers), plain.stream(), could.stream())
        .flatMap(ranked -> ranked)
        .findFirst()
        .map(Row::withoutCommentMark)
        .orElse(new Row(first.file(), first.line(), List.of(), first.delimiter(), false));
  }

  private static boolean headsNumbers(Row row) {
    return row.cells().stream()
        .map(Heading::of)
        .anyMatch(h -> h.isRate() || h.unit() != null || (h.english() && h.mentionsAmount()));
  }

  /** A comment or a lone cell may be prose, so it must have the manner of a heading. */
  private static boolean isHeader(Row row, int cells) {
    Row text = row.withoutCommentMark();
    long filled = row.cells().stream().filter(cell -> !cell.isEmpty()).count();
    if (filled < cells || text.cells().stream().anyMatch(Quantity::isNumeric)) {
      return false;
    }
    return (filled > 1 && !row.hasCommentMark())
        || (!(row.hasCommentMark() && text.cells().stream().anyMatch(SENTENCE.asPredicate()))
            && (headsNumbers(text) || text.cells().stream().anyMatch(HEADING.asPredicate())));
  }

  /** Finds the column that an option names. */
  int column(String name) {
    List<Integer> found =
        IntStream.range(0, width)
            .filter(i -> header.cell(i).equalsIgnoreCase(name) || name.equals("" + (i + 1)))
            .boxed()
            .toList();
    header.check(found.size() == 1, "no single column %s; give its heading or number", quote(name));
    return found.get(0);
  }

  public boolean isAmountChosen() {
    return options.amount != null;
  }

  public boolean hasHeader() {
    return !header.cells().isEmpty();
  }

  public Heading heading(int column) {
    return column >= 0 && column < headings.size() ? headings.get(column) : Heading.of("");
  }

  /** Returns a column's name as an option takes it. */
  public String name(int column) {
    return header.cell(column).isEmpty() ? "" + (column + 1) : quote(header.cell(column));
  }

  /** Returns the columns that pass a test, other than those of {@code --ignore-column}. */
  public List<Integer> columns(IntPredicate test) {
    return IntStream.range(0, width)
        .filter(i -> !ignored.contains(i) && test.test(i))
        .boxed()
        .toList();
  }

  /** Returns a column's cells in the data, without the empty ones. */
  public Stream<String> cells(int column) {
    return data.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty());
  }

  /** Returns whether a column's first cell passes a test, or most of its cells do. */
  public boolean holds(int column, Predicate<String> test) {
    return (!data.isEmpty() && test.test(data.get(0).cell(column)))
        || 2 * cells(column).filter(test).count() > data.size();
  }

  /** Returns whether a column's heading speaks of an amount, or its cells have units. */
  public boolean mentionsAmount(int column) {
    return heading(column).mentionsAmount() || holds(column, Quantity::hasUnit);
  }

  public void checkWidth(Row row) {
    int cells = row.cells().size();
    row.check(
        !hasHeader() || cells <= headings.size(),
        "the row has %d cells, more than the header",
        cells);
  }
}
