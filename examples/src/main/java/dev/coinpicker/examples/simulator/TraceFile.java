package dev.coinpicker.examples.simulator;

import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.collect.AbstractIterator;
import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.examples.common.Heading;
import dev.coinpicker.examples.common.Numbers;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.common.Totals;
import dev.coinpicker.examples.common.Unit;
import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** The events in a file of amounts, fee rates or both. What a file lacks is zero. */
final class TraceFile extends AbstractIterator<TraceFile.Line> {
  private static final Pattern DIGIT_BELOW = Pattern.compile("[\r\n][^\r\n\\d]*+\\d");

  /** A first row with a slip in it must not pass for a title. */
  private static final Pattern TITLE =
      Pattern.compile(
          "(?is)|(?!(nan|inf(inity)?|null|none|\\S++ -?\\d*+\\.\\d++)$)(?![-+.#\\d]).{0,40}?\\p{L}{2}.*");

  private static final Pattern WHOLE = Pattern.compile("\\D?\\d+(\\D\\d{3})*(\\.0*)?\\D?");

  enum Kind {
    TRACE,
    PAYMENTS,
    RATES;

    int width() {
      return this == TRACE ? 2 : 1;
    }
  }

  record Line(Row row, Event event) {}

  private final Sheet sheet;
  private final Kind kind;
  private final Consumer<String> notes;
  private final Numbers amounts;
  private final Numbers rates;
  private final Totals amountTotals = new Totals();
  private final Totals rateTotals = new Totals();
  private long previous;

  static Sheet sheet(CsvFile csv, ColumnOptions options, Kind kind) {
    Predicate<Row> isData =
        row ->
            WalletExport.hasTxId(row)
                || row.cells().stream().filter(Quantity::isNumeric).count() >= kind.width();
    Predicate<String> isText = TITLE.asMatchPredicate().and(cell -> !Quantity.isNumeric(cell));
    Predicate<Row> isTitle = row -> row.cells().stream().allMatch(isText);
    return new Sheet(csv, options, kind.width(), isData.and(row -> !row.hasCommentMark()), isTitle);
  }

  TraceFile(Sheet sheet, Kind kind, Consumer<String> notes) {
    this.sheet = sheet;
    this.kind = kind;
    this.notes = notes;
    rates = new Numbers(sheet, kind == Kind.PAYMENTS ? -1 : rateColumn());
    IntPredicate free = i -> i != rates.index && (sheet.hasHeader() || i < kind.width());
    amounts = kind == Kind.RATES ? new Numbers(sheet, -1) : Numbers.amounts(sheet, free, 0);
    sheet.titles.forEach(this::checkRemark);
    sheet.header.check(
        !sheet.cells(amounts.index).allMatch(WHOLE.asMatchPredicate())
            || sheet
                .cells(amounts.index)
                .allMatch(cell -> cell.matches("\\D?\\d{1,3}(\\.\\d*)?\\D?"))
            || amounts.unit(sheet.data.get(0)).isPresent(),
        "the amounts are whole numbers, too large for BTC; give their --unit");
  }

  /** Finds it by its heading or its unit, or as the last of two. A "fee" is no rate. */
  private int rateColumn() {
    List<Integer> named = new ArrayList<>(sheet.columns(i -> sheet.heading(i).isRate()));
    // Beside a fee rate, a "rate" is the price of bitcoin.
    named.removeIf(i -> named.size() > 1 && sheet.header.cell(i).equalsIgnoreCase("rate"));
    List<Integer> numeric = sheet.columns(i -> sheet.holds(i, Quantity::isNumeric));
    boolean last = named.isEmpty() && numeric.size() == kind.width();
    int column = named.size() == 1 ? named.get(0) : last ? numeric.get(kind.width() - 1) : -1;
    Heading heading = sheet.heading(column);
    boolean fits =
        heading.isRate() || (column >= 0 && !heading.english() && heading.unit() == null);
    sheet.header.check(
        !sheet.hasHeader() || !sheet.rows.hasNext() || (fits && heading.isPlain()),
        "cannot take one column of the header %s for the fee rate; head it like 'fee rate (sat/vB)', or give --ignore-column for its rivals",
        quote(sheet.header.text()));
    return sheet.hasHeader() ? column : kind.width() - 1;
  }

  private void checkRemark(Row remark) {
    checkSwallowsNothing(remark);
    amounts.checkRemark(remark, Unit.BTC);
    rates.checkRemark(remark, Unit.BTC_PER_KVB);
  }

  @Override
  protected @Nullable Line computeNext() {
    while (sheet.rows.hasNext()) {
      Row row = sheet.rows.next();
      checkSwallowsNothing(row);
      if (isComment(row)) {
        checkRemark(row);
      } else if (lacksRate(row) && row.isLabeledTotal()) {
        amountTotals.check(row, amount(row));
      } else if (isSummary(row)) {
        notes.accept(row.error("left out, as it sums up the rows above it").getMessage());
      } else {
        return new Line(row, event(row));
      }
    }
    return endOfData();
  }

  private static void checkSwallowsNothing(Row row) {
    row.check(
        row.cells().stream().noneMatch(DIGIT_BELOW.asPredicate()),
        "a quote that opens here swallows the next line; close it");
  }

  private boolean lacksRate(Row row) {
    return amounts.index >= 0 && !Quantity.isNumeric(row.cell(rates.index));
  }

  /** A row under a label of its own, whose numbers are the sums or the means of those above. */
  private boolean isSummary(Row row) {
    if (amounts.index <= 0
        || !row.cell(0).matches("\\D+")
        || (rates.index < 0 && sheet.rows.hasNext())) {
      return false;
    }
    long amount = amount(row);
    boolean sum =
        amountTotals.isSum(amount)
            && (lacksRate(row) || row.isLabeledTotal() || rateTotals.isSum(rate(row)));
    boolean mean =
        amountTotals.isMean(amount, 1)
            && amount != previous
            && (lacksRate(row) || rateTotals.isMean(rate(row), 50));
    return (sum || mean) && sheet.cells(0).filter(row.cell(0)::equals).limit(2).count() < 2;
  }

  private boolean isComment(Row row) {
    String first = row.cell(0);
    // In a single column, a row of marks is a number too wide for its cell.
    if (!row.hasCommentMark()
        || first.matches("--[\\d.].*")
        || (kind.width() == 1 && first.matches("#{3,20}"))) {
      return false;
    }
    row.check(
        amounts.index == 0
            || rates.index == 0
            || !first.matches("#\\S*")
            || row.cells().size() == 1,
        "%s may or may not comment out a row; drop the mark, or begin with //",
        quote(first));
    return true;
  }

  private Event event(Row row) {
    int cells = row.cells().size();
    sheet.checkWidth(row);
    row.check(
        sheet.hasHeader() || cells == kind.width(),
        "expected %d cell(s), but found %d",
        kind.width(),
        cells);
    long amount = amount(row);
    long rate = rate(row);
    row.check(
        rate >= 0 && rate < Coin.COIN.value,
        "'%s' is not a fee rate; unless the header names a unit it is BTC/kvB, and 10 sat/vB is 0.0001",
        row.cell(rates.index));
    amountTotals.add(amount);
    rateTotals.add(rate);
    previous = amount;
    return new Event(amount, FeeRate.ofSatPerKvB(rate));
  }

  private long amount(Row row) {
    return amounts.index < 0 ? 0 : amounts.value(row, Unit.BTC);
  }

  private long rate(Row row) {
    return rates.index < 0 ? 0 : rates.value(row, Unit.BTC_PER_KVB);
  }
}
