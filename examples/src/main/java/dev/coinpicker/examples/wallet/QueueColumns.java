package dev.coinpicker.examples.wallet;

import static dev.coinpicker.examples.common.BadInputException.quote;

import dev.coinpicker.examples.common.Heading;
import dev.coinpicker.examples.common.Numbers;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.common.Unit;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What a queue's columns hold, judged by all their cells. An English heading can clear a column of
 * suspicion; one that we cannot read leaves it to the data.
 */
final class QueueColumns {
  private static final String NOT_PAYEE = "from|sender|source|refund|return|change|old|previous";
  private static final String NUMBERED =
      "(invoice|inv|order|ref(erence)?|ticket|issue|bill|po|pr)s?";
  private static final String NOTE =
      NUMBERED
          + "|(note|memo|label|comment|remark|payee|recipient|id|no|nr)s?|purpose|reason|e?mail"
          + "|descr.*|na+m[en]?|nom(e|bre)?|employee|customer|client|vendor|supplier|user";
  private static final String DUE = "(?i)(%s|due)?[ _]?(date|on)?".formatted(NUMBERED);
  private static final String DONE = "paid|unpaid|sent|done|settled|completed?|cancell?ed";
  private static final Pattern SAYS_DONE =
      Pattern.compile(
          "(?is)(already )?((paid|sent)\\b.*|%s|true|yes|\\p{So})|.*\\p{XDigit}{64}.*"
              .formatted(DONE));
  private static final Pattern DATE =
      Pattern.compile("(?U)\\d[-/.年] ?\\d\\d?([-/月] ?\\d|\\.)|\\p{L}{3}\\W(\\d\\d?, )?20\\d\\d");

  /** Up to three words, other than a person's name. */
  private static final Pattern STATE =
      Pattern.compile("(?!\\p{Lu}\\p{Ll}+ \\p{Lu})[^\\d\\s@]{1,20}( [^\\d\\s]{1,20}){0,2}");

  final int address;

  /** Its index is -1 if only payment URIs give amounts. */
  final Numbers amounts;

  /** Whether "#1042" in the first cell is a number rather than a comment. */
  final boolean hashNumbered;

  private final Sheet sheet;
  private final List<Integer> payees;

  /** Whether some row shows the numbers after the amounts to be a column of their own. */
  private final boolean nextIsOwn;

  QueueColumns(Sheet sheet) {
    this.sheet = sheet;
    payees = sheet.columns(i -> !sheet.heading(i).has(NOT_PAYEE));
    address = payees.stream().max(Comparator.comparingLong(this::addresses)).orElse(-1);
    sheet.header.check(addresses(address) > 0, "no column holds addresses to pay");
    // Beside URIs, a bare number may be a note's.
    boolean byUri =
        sheet.hasHeader()
            && !sheet.isAmountChosen()
            && sheet
                .cells(address)
                .allMatch(cell -> Addresses.isUri(cell) && cell.contains("amount="))
            && sheet.columns(i -> i != address && sheet.mentionsAmount(i)).isEmpty();
    amounts =
        byUri ? new Numbers(sheet, -1) : Numbers.amounts(sheet, i -> i != address, address + 1);
    hashNumbered =
        sheet.heading(0).has(NUMBERED) && sheet.cells(0).noneMatch(it -> it.matches("\\d+"));
    nextIsOwn =
        sheet.hasHeader()
            && sheet.data.stream().allMatch(row -> row.cell(amounts.index + 1).matches("[1-9]\\d*"))
            && !sheet.data.stream().allMatch(this::mayBeCut);
  }

  /** A note that mentions one counts less. An empty column that is headed so wins. */
  private long addresses(int column) {
    return sheet.header.cell(column).equalsIgnoreCase("address") && sheet.cells(column).count() == 0
        ? Long.MAX_VALUE
        : sheet
            .cells(column)
            .filter(Addresses::occursIn)
            .mapToLong(it -> it.contains(" ") ? 1 : 2)
            .sum();
  }

  /** Throws if the row's cells may have slipped, or hold a second payment. */
  void checkShape(Row row) {
    row.check(
        nextIsOwn || !mayBeCut(row),
        "%s is ambiguous: the comma may mark thousands or decimals, or end the cell; write the amount with its unit and no comma",
        quote(row.cell(amounts.index) + "," + row.cell(amounts.index + 1)));
    sheet.checkWidth(row);
    for (int column : payees) {
      String cell = row.cell(column);
      boolean second =
          Addresses.isPaymentIn(cell) || (!sheet.hasHeader() && Quantity.hasUnit(cell));
      row.check(
          !second || column == address || column == amounts.index,
          "%s is a second address or amount; if it is not to be paid, give --ignore-column %s",
          quote(cell),
          sheet.name(column));
    }
  }

  /** Where commas end cells, they also cut 600,000 and 0,5 in two. */
  private boolean mayBeCut(Row row) {
    String both = row.cell(amounts.index) + "|" + row.cell(amounts.index + 1);
    boolean whole = sheet.hasHeader() && amounts.isIn(Unit.SAT);
    return row.delimiter() == ','
        && (both.matches("(?s)[1-9]\\d{0,2}\\|\\d{3}(?![\\d/:-]).*")
            || (!whole && both.matches("(?s)(\\d+|[1-9]\\d{0,2}\\.\\d{3})\\|\\d++(?![./:-]).*")));
  }

  void checkNoneSaysPaid() {
    for (int column : sheet.columns(i -> i != address && i != amounts.index)) {
      sheet.header.check(
          amounts.unitColumns.contains(column) || !maySayPaid(column),
          "column %1$s may say that a row is paid already; remove such rows, then give --ignore-column %1$s",
          sheet.name(column));
    }
  }

  /** A status is one of few short values, or a stamp such as a date or a txid. */
  private boolean maySayPaid(int column) {
    Heading heading = sheet.heading(column);
    List<String> cells = sheet.cells(column).toList();
    long kinds = cells.stream().distinct().count();
    boolean few = kinds <= 2 || (kinds <= 5 && kinds < cells.size());
    boolean partly = cells.size() < sheet.data.size();
    boolean isNote = !sheet.hasHeader() || heading.has(NOTE) || heading.text().equals("#");
    boolean dates = cells.stream().anyMatch(DATE.asPredicate());
    boolean stamps = cells.stream().allMatch(cell -> cell.matches("\\S*\\d\\S*|\\d.*"));
    boolean isDue = !sheet.hasHeader() || heading.text().matches(DUE);
    boolean states =
        List.of("0", "1").containsAll(cells)
            || (partly && stamps)
            || (few && cells.stream().anyMatch(STATE.asMatchPredicate()));
    return !cells.isEmpty()
        && (heading.has(DONE + "|status|state|tx(id)?")
            || cells.stream().anyMatch(SAYS_DONE.asMatchPredicate())
            || (dates && stamps && partly)
            || (!isNote && (dates ? !isDue : states)));
  }
}
