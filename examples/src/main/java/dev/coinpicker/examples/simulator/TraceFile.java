package dev.coinpicker.examples.simulator;

import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.examples.common.Header;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.StatedUnit;
import dev.coinpicker.examples.common.Totals;
import dev.coinpicker.examples.common.Unit;
import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** The events in a file of amounts, fee rates or both. What a file lacks is zero. */
final class TraceFile extends AbstractIterator<Event> {
  private static final int MAX_TITLES = 200;
  private static final Pattern DIGIT_BELOW = Pattern.compile("[\r\n][^\r\n\\d]*+\\d");
  private static final Pattern TITLE = Pattern.compile("(?s)(?![-+.#\\d]).{0,40}?\\p{L}{2}");
  private static final Pattern SLIP =
      Pattern.compile("(?i)nan|inf(inity)?|null|none|\\S++ -?\\d*+\\.\\d++");
  private static final Pattern SENTENCE = Pattern.compile("^([^\\s(\\[]++\\s++){3}");
  private static final Pattern HEADING =
      Pattern.compile("(?i)^(amount|value|fee|rate)(?!s\\b| rates)|[(\\[]");
  private static final StatedUnit BTC = new StatedUnit(Unit.BTC, "default");
  private static final StatedUnit BTC_PER_KVB = new StatedUnit(Unit.BTC_PER_KVB, "default");

  enum Kind {
    TRACE("amount and fee rate", 2),
    PAYMENTS("amount", 1),
    RATES("fee rate", 1);

    private final String columns;
    private final int width;

    Kind(String columns, int width) {
      this.columns = columns;
      this.width = width;
    }
  }

  private record Layout(
      @Nullable Header header, Header.@Nullable Column amount, Header.@Nullable Column rate) {}

  private final Kind kind;
  private final Layout layout;
  private final List<Integer> unitColumns;
  private final Iterator<Row> rows;
  private final Totals totals = new Totals();

  TraceFile(CsvFile csv, Kind kind) {
    this.kind = kind;
    List<Row> lead = new ArrayList<>();
    while (csv.hasNext() && lead.size() < MAX_TITLES && !isData(csv.peek())) {
      lead.add(csv.next());
    }
    layout = layout(lead, csv.peekOrNone(), kind);
    Header header = layout.header;
    unitColumns = header == null ? List.of() : header.unitColumns();
    List<Row> data = new ArrayList<>();
    for (Row row : lead) {
      checkSwallowsNothing(row);
      if (header == null ? isTitle(row) : row.line() < header.row().line()) {
        checkRemark(row);
      } else if (header == null || row.line() > header.row().line()) {
        data.add(row);
      }
    }
    rows = Iterators.concat(data.iterator(), csv);
  }

  private boolean isData(Row row) {
    return !row.hasCommentMark()
        && row.cells().stream().filter(Quantity::isNumeric).count() >= kind.width;
  }

  /** A first row with a slip in it must not pass for a title. */
  private static boolean isTitle(Row row) {
    return row.cells().stream()
        .allMatch(
            cell ->
                cell.isEmpty()
                    || (TITLE.matcher(cell).lookingAt()
                        && !SLIP.matcher(cell).matches()
                        && !Quantity.isNumeric(cell)));
  }

  private static Layout layout(List<Row> lead, Row first, Kind kind) {
    List<Row> headers = Lists.reverse(lead).stream().filter(row -> isHeader(row, kind)).toList();
    Optional<Row> header =
        headers.stream()
            .filter(row -> !row.hasCommentMark())
            .findFirst()
            .or(() -> headers.stream().findFirst());
    try {
      if (header.isPresent()) {
        return named(new Header(header.get().withoutCommentMark()), first, kind);
      }
    } catch (BadInputException e) {
      if (!isProse(header.orElseThrow())) {
        throw e;
      }
    }
    return new Layout(
        null,
        kind == Kind.RATES ? null : new Header.Column(0, null),
        kind == Kind.PAYMENTS ? null : new Header.Column(kind.width - 1, null));
  }

  private static boolean isHeader(Row row, Kind kind) {
    return row.filledCells() >= kind.width
        && row.withoutCommentMark().cells().stream().noneMatch(Quantity::isNumeric)
        && row.cells().stream()
            .anyMatch(
                cell ->
                    Header.mentionsAmount(cell)
                        || Header.mentionsRate(cell)
                        || Header.hasWord(cell, Unit::isForeign));
  }

  /** A title or a comment may speak of amounts too, but not in the manner of a heading. */
  private static boolean isProse(Row row) {
    Row text = row.withoutCommentMark();
    if (row.filledCells() > 1) {
      return row.hasCommentMark() && text.cells().stream().anyMatch(SENTENCE.asPredicate());
    }
    return (row.hasCommentMark() && SENTENCE.matcher(text.text()).find())
        || !HEADING.matcher(text.text()).find();
  }

  private static Layout named(Header header, Row first, Kind kind) {
    Header.Column rate = kind == Kind.PAYMENTS ? null : header.rate();
    Header.Column amount =
        kind == Kind.RATES ? null : header.amount(rate == null ? -1 : rate.index(), first);
    return new Layout(header, amount, rate);
  }

  private void checkRemark(Row row) {
    checkRemark(row, layout.amount, BTC);
    checkRemark(row, layout.rate, BTC_PER_KVB);
  }

  private static void checkRemark(Row row, Header.@Nullable Column column, StatedUnit usual) {
    if (column != null && column.unit() != null) {
      column.unit().checkAgainst(row);
    } else if (column != null) {
      usual.checkAssumed(row);
    }
  }

  @Override
  protected @Nullable Event computeNext() {
    while (rows.hasNext()) {
      Row row = rows.next();
      Header header = layout.header;
      checkSwallowsNothing(row);
      if (isComment(row)) {
        checkRemark(row);
      } else if (isTotal(row)) {
        totals.check(row, row.locating(() -> amount(row)));
      } else if (header == null || !header.isRepeatedBy(row)) {
        return row.locating(() -> event(row));
      }
    }
    return endOfData();
  }

  private static void checkSwallowsNothing(Row row) {
    for (String cell : row.cells()) {
      if (DIGIT_BELOW.matcher(cell).find()) {
        throw row.error("a quote that opens here swallows the next line; close it");
      }
    }
  }

  private boolean isTotal(Row row) {
    return layout.amount != null
        && row.isLabeledTotal()
        && Quantity.isNumeric(row.cell(layout.amount.index()))
        && (layout.rate == null || !Quantity.isNumeric(row.cell(layout.rate.index())));
  }

  private boolean isComment(Row row) {
    if (!row.hasCommentMark()) {
      return false;
    }
    String first = row.cell(0);
    boolean startsWithOurs =
        Stream.of(layout.amount, layout.rate).anyMatch(ours -> ours != null && ours.index() == 0);
    if (!startsWithOurs && first.matches("(?s)#\\S*") && row.cells().size() > 1) {
      throw row.error(
          quote(first) + " may or may not comment out a row; drop the mark, or begin with //");
    }
    // In a single column, a row of marks is a number too wide for its cell.
    return !(kind.width == 1 && first.matches("#{3,20}")) && !first.matches("--[\\d.].*");
  }

  private Event event(Row row) {
    Header header = layout.header;
    int width = row.cells().size();
    if (header == null ? width != kind.width : width > header.row().cells().size()) {
      throw row.error("expected " + kind.columns + ", but found " + width + " cell(s)");
    }
    long amount = amount(row);
    totals.add(amount);
    return new Event(amount, rate(row));
  }

  private long amount(Row row) {
    Header.Column column = layout.amount;
    if (column == null) {
      return 0;
    }
    StatedUnit unit = column.unit();
    for (int other : unitColumns) {
      unit = StatedUnit.agree(unit, new StatedUnit(Unit.ofAmounts(row.cell(other)), "its row"));
    }
    return number(row, column.index(), unit, Unit.BTC);
  }

  private FeeRate rate(Row row) {
    Header.Column column = layout.rate;
    if (column == null) {
      return FeeRate.ZERO;
    }
    long satPerKvB = number(row, column.index(), column.unit(), Unit.BTC_PER_KVB);
    if (satPerKvB < 0 || satPerKvB >= Coin.COIN.value) {
      throw row.error(
          quote(row.cell(column.index()))
              + " is not a fee rate; unless the header names a unit it is BTC/kvB, and 10 sat/vB is 0.0001");
    }
    return FeeRate.ofSatPerKvB(satPerKvB);
  }

  private static long number(Row row, int column, @Nullable StatedUnit stated, Unit usual) {
    Quantity quantity = row.quantity(column);
    StatedUnit agreed = StatedUnit.agree(stated, quantity.statedUnit());
    Unit unit = agreed == null ? usual : agreed.unit();
    if (unit.isRate() != usual.isRate()) {
      throw row.error(quote(quantity.written()) + " is not in a unit such as " + usual);
    }
    return quantity.in(unit);
  }
}
