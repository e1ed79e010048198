package dev.coinpicker.examples.simulator;

import static dev.coinpicker.examples.common.BadInputException.quote;

import com.google.common.collect.AbstractIterator;
import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.examples.common.Numbers;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.common.StatedUnit;
import dev.coinpicker.examples.common.Totals;
import dev.coinpicker.examples.common.Unit;
import dev.coinpicker.model.FeeRate;
import java.util.List;
import java.util.function.Consumer;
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

  record Line(Row row, Event event) {}

  private final Sheet sheet;
  private final Kind kind;
  private final Consumer<String> notes;
  private final @Nullable Numbers amounts;
  private final @Nullable Numbers rates;
  private final Totals amountTotals = new Totals();
  private final Totals rateTotals = new Totals();

  static Sheet sheet(CsvFile csv, ColumnOptions options, Kind kind) {
    return new Sheet(
        csv,
        options,
        kind.width,
        // A wallet's export may have only one number in a row.
        row ->
            !row.hasCommentMark()
                && row.cells().stream().filter(Quantity::isNumeric).count()
                    >= (WalletExport.hasTxId(row) ? 1 : kind.width),
        row ->
            row.cells().stream()
                .allMatch(TITLE.asMatchPredicate().and(cell -> !Quantity.isNumeric(cell))));
  }

  TraceFile(Sheet sheet, Kind kind, Consumer<String> notes) {
    this.sheet = sheet;
    this.kind = kind;
    this.notes = notes;
    int rate = kind == Kind.PAYMENTS ? -1 : rateColumn(sheet, kind);
    rates = rate < 0 ? null : new Numbers(sheet, rate, null);
    amounts =
        kind == Kind.RATES
            ? null
            : Numbers.amounts(sheet, i -> i != rate && (sheet.hasHeader() || i < kind.width), 0);
    sheet.titles.forEach(this::checkRemark);
    List<String> cells = amounts == null ? List.of() : sheet.cells(amounts.index);
    if (amounts != null
        && cells.stream().allMatch(cell -> cell.matches("\\D?\\d+(\\D\\d{3})*\\D?"))
        && cells.stream()
            .anyMatch(cell -> cell.matches("\\D?[1-9](\\d{3,}|\\d*(\\D\\d{3}){2,})\\D?"))
        && amounts.unit(sheet.data.get(0)).isEmpty()) {
      throw sheet.header.error(
          "the amounts are whole numbers, too large for BTC; give their --unit");
    }
  }

  /** Finds it by its heading or its unit, or as the last of two. A "fee" is no rate. */
  private static int rateColumn(Sheet sheet, Kind kind) {
    List<Integer> found = sheet.columns(i -> sheet.heading(i).isRate());
    if (found.size() > 1) {
      // Beside a fee rate, that is the price of bitcoin.
      found = found.stream().filter(i -> !sheet.header.cell(i).equalsIgnoreCase("rate")).toList();
    } else if (found.isEmpty()) {
      List<Integer> numeric = sheet.columns(i -> sheet.holds(i, Quantity::isNumeric));
      found =
          sheet.hasHeader() && numeric.size() == kind.width
              ? numeric.subList(kind.width - 1, kind.width)
              : List.of(kind.width - 1);
      if (sheet.hasHeader()
          && (numeric.size() != kind.width
              || sheet.heading(found.get(0)).english()
              || sheet.heading(found.get(0)).unit() != null)) {
        found = List.of();
      }
    }
    if (found.size() != 1 || !sheet.heading(found.get(0)).isPlain()) {
      throw sheet.header.error(
          "cannot take one column of the header %s for the fee rate; head it like 'fee rate (sat/vB)', or give --ignore-column for its rivals"
              .formatted(quote(sheet.header.text())));
    }
    return found.get(0);
  }

  private void checkRemark(Row remark) {
    checkSwallowsNothing(remark);
    for (Numbers column : new Numbers[] {amounts, rates}) {
      if (column != null && !sheet.data.isEmpty()) {
        StatedUnit usual =
            new StatedUnit(column.equals(rates) ? Unit.BTC_PER_KVB : Unit.BTC, "default");
        column.checkRemark(remark, column.unit(sheet.data.get(0)).orElse(usual));
      }
    }
  }

  @Override
  protected @Nullable Line computeNext() {
    while (sheet.rows.hasNext()) {
      Row row = sheet.rows.next();
      checkSwallowsNothing(row);
      if (isComment(row)) {
        checkRemark(row);
      } else if (isTotal(row)) {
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
    if (row.cells().stream().anyMatch(DIGIT_BELOW.asPredicate())) {
      throw row.error("a quote that opens here swallows the next line; close it");
    }
  }

  private boolean isTotal(Row row) {
    return amounts != null
        && row.isLabeledTotal()
        && Quantity.isNumeric(row.cell(amounts.index))
        && lacksRate(row);
  }

  private boolean lacksRate(Row row) {
    return rates == null || !Quantity.isNumeric(row.cell(rates.index));
  }

  /** A row under a label of its own, whose numbers are the sums or the means of those above. */
  private boolean isSummary(Row row) {
    String label = row.cell(0);
    if (amounts == null
        || amounts.index == 0
        || !label.matches("\\D+")
        || (rates == null && sheet.rows.hasNext())) {
      return false;
    }
    long amount = amount(row);
    return (amountTotals.isSum(amount) || amountTotals.isMean(amount, 1))
        && (lacksRate(row) || rateTotals.isSum(rate(row)) || rateTotals.isMean(rate(row), 50))
        && sheet.data.stream().filter(other -> other.cell(0).equals(label)).limit(2).count() < 2;
  }

  private boolean isComment(Row row) {
    if (!row.hasCommentMark()) {
      return false;
    }
    String first = row.cell(0);
    boolean startsWithOurs =
        (amounts != null && amounts.index == 0) || (rates != null && rates.index == 0);
    if (!startsWithOurs && first.matches("(?s)#\\S*") && row.cells().size() > 1) {
      throw row.error(
          quote(first) + " may or may not comment out a row; drop the mark, or begin with //");
    }
    // In a single column, a row of marks is a number too wide for its cell.
    return !(kind.width == 1 && first.matches("#{3,20}")) && !first.matches("--[\\d.].*");
  }

  private Event event(Row row) {
    sheet.checkWidth(row);
    if (!sheet.hasHeader() && row.cells().size() != kind.width) {
      throw row.error(
          "expected " + kind.columns + ", but found " + row.cells().size() + " cell(s)");
    }
    long amount = amount(row);
    long rate = rate(row);
    amountTotals.add(amount);
    rateTotals.add(rate);
    return new Event(amount, FeeRate.ofSatPerKvB(rate));
  }

  private long amount(Row row) {
    return amounts == null ? 0 : amounts.value(row, Unit.BTC);
  }

  private long rate(Row row) {
    long satPerKvB = rates == null ? 0 : rates.value(row, Unit.BTC_PER_KVB);
    if (rates != null && (satPerKvB < 0 || satPerKvB >= Coin.COIN.value)) {
      throw row.error(
          quote(row.cell(rates.index))
              + " is not a fee rate; unless the header names a unit it is BTC/kvB, and 10 sat/vB is 0.0001");
    }
    return satPerKvB;
  }
}
