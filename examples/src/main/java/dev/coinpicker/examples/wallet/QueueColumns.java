package dev.coinpicker.examples.wallet;

import static dev.coinpicker.examples.common.BadInputException.quote;

import dev.coinpicker.examples.common.Header;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.StatedUnit;
import dev.coinpicker.examples.common.Unit;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a queue's rows have their address and amount, and how the amount is read.
 *
 * @param amount -1 if only payment URIs give amounts
 * @param unit what the header or the command line states
 */
record QueueColumns(
    @Nullable Header header,
    int address,
    int amount,
    List<Integer> unitColumns,
    @Nullable StatedUnit unit) {
  private static final Pattern PAYEE =
      Pattern.compile("(?i).*addr.*|adresse|recipients?|payee|to|destination|wallet|uri|bip");
  private static final Pattern NOT_PAYEE =
      Pattern.compile("(?i)from|sender|source|refund|return|change|old|previous|e?mail|postal");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern FIRST_GROUP = Pattern.compile("[1-9]\\d{0,2}");
  private static final Pattern NEXT_GROUP = Pattern.compile("(?s)\\d{3}(?![\\d/:-]).*");
  private static final Pattern DECIMALS = Pattern.compile("(?s)\\d++(?![./:-]).*");

  static QueueColumns headless(@Nullable StatedUnit unit) {
    return new QueueColumns(null, 0, 1, List.of(), unit);
  }

  static boolean isHeader(Row row) {
    return row.filledCells() > 1
        && row.cells().stream().noneMatch(Quantity::isNumeric)
        && row.cells().stream().anyMatch(cell -> isPayee(cell) || Header.mentionsAmount(cell));
  }

  private static boolean isPayee(String heading) {
    return Header.hasWord(heading, PAYEE.asMatchPredicate()) && !isNotPayee(heading);
  }

  private static boolean isNotPayee(String heading) {
    return Header.hasWord(heading, NOT_PAYEE.asMatchPredicate());
  }

  /** The first payment tells a "recipient" of names from one of addresses. */
  static QueueColumns of(Header header, Row first, @Nullable StatedUnit unit) {
    List<Integer> named = header.columns(cell -> isPayee(cell) && !Header.isAmount(cell));
    List<Integer> filled =
        (named.isEmpty() ? header.columns(cell -> cell.matches("(?i)btc|bitcoin")) : named)
            .stream().filter(column -> Addresses.occursIn(first.cell(column))).toList();
    int address = header.only(filled.isEmpty() ? named : filled, "address");
    if (Addresses.isUri(first.cell(address))
        && header.columns(Header::mentionsAmount).stream().allMatch(column -> column == address)) {
      return new QueueColumns(header, address, -1, List.of(), unit);
    }
    Header.Column amount = header.amount(address, first);
    return new QueueColumns(
        header,
        address,
        amount.index(),
        header.unitColumns(),
        header.row().locating(() -> StatedUnit.agree(amount.unit(), unit)));
  }

  String heading(int column) {
    return header == null ? "" : header.row().cell(column);
  }

  /** Throws if the row's cells may have slipped, or hold a second payment. */
  void checkShape(Row row) {
    checkAmountIsWhole(row);
    if (header != null && row.cells().size() > header.row().cells().size()) {
      throw row.error(
          "the row has %d cells, but the header only %d"
              .formatted(row.cells().size(), header.row().cells().size()));
    }
    for (int column = 0; column < row.cells().size(); column++) {
      String cell = row.cell(column);
      if (column != address && !isNotPayee(heading(column)) && Addresses.isPaymentIn(cell)) {
        throw row.error("the row holds a second address, in " + quote(cell));
      }
      if (header == null && column > amount && rivalsAmount(row, column)) {
        throw row.error(
            "both %s and %s could be the amount; add a header"
                .formatted(quote(row.cell(amount)), quote(cell)));
      }
    }
  }

  /** Without a header, only a unit tells the amount from an order number. */
  private boolean rivalsAmount(Row row, int column) {
    String cell = row.cell(column);
    if (!Quantity.isNumeric(cell) || !Quantity.isNumeric(row.cell(amount))) {
      return false;
    }
    return Header.mentionsAmount(cell)
        || (unit != null && row.quantity(amount).unit() == null && !cell.matches(".*\\p{L}.*"));
  }

  /** Where commas end cells, they also cut 600,000 and 0,5 in two. */
  private void checkAmountIsWhole(Row row) {
    String cell = row.cell(amount);
    String next = row.cell(amount + 1);
    boolean wholeUnit = unit != null && unit.unit() == Unit.SAT && header != null;
    boolean cut =
        (FIRST_GROUP.matcher(cell).matches() && NEXT_GROUP.matcher(next).matches())
            || (!wholeUnit
                && (DIGITS.matcher(cell).matches() || cell.matches("[1-9]\\d{0,2}\\.\\d{3}"))
                && DECIMALS.matcher(next).matches());
    if (row.delimiter() == ',' && cut) {
      throw row.error(
          quote(cell + "," + next)
              + " is ambiguous: the comma may mark thousands or decimals, or end the cell;"
              + " write the amount with its unit and no comma");
    }
  }

  /** Returns the satoshis in the amount's cell. All that state a unit for it must agree. */
  long satoshis(Row row) {
    Quantity quantity = row.quantity(amount);
    if (quantity.unit() != null && quantity.unit().isRate()) {
      throw row.error(quote(quantity.written()) + " is a fee rate, not an amount");
    }
    return quantity.in(unitOf(row).unit());
  }

  StatedUnit unitOf(Row row) {
    Quantity quantity = row.quantity(amount);
    StatedUnit agreed = StatedUnit.agree(unit, quantity.statedUnit());
    for (int column : unitColumns) {
      agreed = StatedUnit.agree(agreed, unitIn(row, column));
    }
    String next = row.cell(amount + 1);
    if (quantity.unit() == null
        && !next.equalsIgnoreCase("bitcoin")
        && (Unit.named(next).isPresent() || Unit.isForeign(next))) {
      agreed = StatedUnit.agree(agreed, unitIn(row, amount + 1));
    }
    if (agreed == null) {
      throw row.error(
          quote(quantity.written())
              + " needs a unit: add a header such as 'address,amount (sat)', or give --unit");
    }
    return agreed;
  }

  private @Nullable StatedUnit unitIn(Row row, int column) {
    String source = header == null ? "the next cell" : "the column " + quote(heading(column));
    return row.cell(column).isEmpty()
        ? null
        : new StatedUnit(Unit.ofAmounts(row.cell(column)), source);
  }
}
