package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.coinpicker.examples.common.Heading;
import dev.coinpicker.examples.common.Numbers;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.common.Unit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a queue's columns hold, judged by all their cells. An English heading can clear a column of
 * suspicion; one that we cannot read leaves it to the data.
 *
 * @param amounts null if only payment URIs give amounts
 * @param others the columns that must hold no second payment
 * @param hashNumbered whether "#1042" in the first cell is a number rather than a comment
 * @param nextIsOwn whether the numbers after the amounts are shown to be a column of their own
 */
record QueueColumns(
    Sheet sheet,
    int address,
    @Nullable Numbers amounts,
    List<Integer> others,
    boolean hashNumbered,
    boolean nextIsOwn) {
  private static final String NOT_PAYEE = "from|sender|source|refund|return|change|old|previous";
  private static final String NUMBERED =
      "(invoice|inv|order|ref(erence)?|ticket|issue|bill|po|pr)s?";
  private static final String NOTE =
      NUMBERED
          + "|(note|memo|label|comment|name|payee|recipient|id|no|nr|date|due)s?|e?mail|descr.*";
  private static final String DONE = "paid|unpaid|sent|done|settled|completed?";
  private static final Pattern SAYS_DONE =
      Pattern.compile("(?is)(already )?(%s|true|\\p{So})|.*\\p{XDigit}{64}.*".formatted(DONE));
  private static final Pattern DATE =
      Pattern.compile(
          "(?U)\\d{1,4}\\W?[\\W\\p{IsHan}]\\w{1,9}\\W?[\\W\\p{IsHan}]\\d{1,4}(?!\\d).{0,20}");

  /** Up to three words, other than a person's name. */
  private static final Pattern STATE =
      Pattern.compile("(?!\\p{Lu}\\p{Ll}+ \\p{Lu})[^\\d\\s@]{1,20}( [^\\d\\s]{1,20}){0,2}|[01]");

  static QueueColumns of(Sheet sheet) {
    List<Integer> payees = sheet.columns(i -> !sheet.heading(i).has(NOT_PAYEE));
    checkArgument(!payees.isEmpty(), "%s has no column of addresses", sheet.header.file());
    int address = Collections.max(payees, Comparator.comparingLong(i -> addresses(sheet, i)));
    if (addresses(sheet, address) == 0 && !sheet.data.isEmpty()) {
      throw sheet.header.error("no column holds addresses to pay, one to a cell");
    }
    // Beside URIs, a bare number may be a note's.
    boolean byUri =
        sheet.cells(address).stream()
                .allMatch(cell -> Addresses.isUri(cell) && cell.contains("amount="))
            && sheet
                .columns(
                    i ->
                        i != address
                            && (sheet.heading(i).mentionsAmount()
                                || sheet.holds(i, Quantity::hasUnit)))
                .isEmpty();
    Numbers amounts = byUri ? null : Numbers.amounts(sheet, i -> i != address, address + 1);
    int amount = amounts == null ? -1 : amounts.index;
    List<String> next = sheet.cells(amount + 1);
    return new QueueColumns(
        sheet,
        address,
        amounts,
        payees.stream().filter(i -> i != address && i != amount).toList(),
        sheet.heading(0).has(NUMBERED)
            && sheet.cells(0).stream().noneMatch(cell -> cell.matches("\\d+")),
        sheet.hasHeader()
            && next.size() == sheet.data.size()
            && next.stream().allMatch(cell -> cell.matches("[1-9]\\d*"))
            && sheet.data.stream()
                .anyMatch(row -> amounts != null && !mayBeCut(sheet, row, amounts)));
  }

  /** A column that is headed as addresses stays that, even if it is empty. */
  private static long addresses(Sheet sheet, int column) {
    List<String> cells = sheet.cells(column);
    return cells.isEmpty() && sheet.heading(column).text().matches("(?i)(bitcoin )?address")
        ? Long.MAX_VALUE
        : cells.stream()
            .filter(Addresses::occursIn)
            .mapToLong(cell -> cell.contains(" ") ? 1 : 2)
            .sum();
  }

  int amountIndex() {
    return amounts == null ? -1 : amounts.index;
  }

  long satoshis(Row row) {
    return requireNonNull(amounts).value(row, null);
  }

  /** Throws if the row's cells may have slipped, or hold a second payment. */
  void checkShape(Row row) {
    if (amounts != null && !nextIsOwn && mayBeCut(sheet, row, amounts)) {
      throw row.error(
          quote(row.cell(amountIndex()) + "," + row.cell(amountIndex() + 1))
              + " is ambiguous: the comma may mark thousands or decimals, or end the cell;"
              + " write the amount with its unit and no comma");
    }
    sheet.checkWidth(row);
    for (int column : others) {
      String cell = row.cell(column);
      if (Addresses.isPaymentIn(cell) || (!sheet.hasHeader() && Quantity.hasUnit(cell))) {
        throw row.error(
            "%s is a second address or amount; if it is not to be paid, give --ignore-column %s"
                .formatted(quote(cell), sheet.name(column)));
      }
    }
  }

  /** Where commas end cells, they also cut 600,000 and 0,5 in two. */
  private static boolean mayBeCut(Sheet sheet, Row row, Numbers amounts) {
    String both = row.cell(amounts.index) + "," + row.cell(amounts.index + 1);
    return row.delimiter() == ','
        && !row.cell(amounts.index).contains(",")
        && (both.matches("(?s)[1-9]\\d{0,2},\\d{3}(?![\\d/:-]).*")
            || (!(sheet.hasHeader() && amounts.isIn(Unit.SAT))
                && both.matches("(?s)(\\d+|[1-9]\\d{0,2}\\.\\d{3}),\\d++(?![./:-]).*")));
  }

  void checkNoneSaysPaid() {
    for (int column : others) {
      if ((amounts == null || !amounts.isUnitColumn(column)) && maySayPaid(column)) {
        throw sheet.header.error(
            "column %1$s may say that a row is paid already, as by %2$s; remove such rows, then give --ignore-column %1$s"
                .formatted(sheet.name(column), quote(sheet.cells(column).get(0))));
      }
    }
  }

  /** A status is one of few short values, or a date or a txid that some rows have. */
  private boolean maySayPaid(int column) {
    Heading heading = sheet.heading(column);
    List<String> cells = sheet.cells(column);
    long kinds = cells.stream().distinct().count();
    boolean dates = cells.stream().anyMatch(DATE.asMatchPredicate());
    boolean isNote = !sheet.hasHeader() || heading.has(NOTE) || heading.text().equals("#");
    return !cells.isEmpty()
        && (heading.has(DONE + "|status|state|tx(id)?")
            || cells.stream().anyMatch(SAYS_DONE.asMatchPredicate())
            || (dates && (cells.size() < sheet.data.size() || !isNote || heading.has("pay.*")))
            || (!isNote
                && (kinds <= 2 || (kinds <= 5 && kinds < cells.size()))
                && cells.stream().allMatch(STATE.asMatchPredicate())));
  }
}
