package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.hash.Hashing;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.ColumnOptions;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.common.Totals;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.uri.BitcoinURI;

/**
 * Reads a payment queue. Above the first address are titles and the header. From there on, a row is
 * a payment, a total, a comment or an error.
 */
final class QueueFile {
  static final int MAX_MIB = 16;
  static final int MAX_ROWS = 100_000;

  /** Words where an address should be, as opposed to a mistyped one. */
  private static final Pattern LABEL =
      Pattern.compile("(?is)|(?!(bc|tb|bcrt)\\W*1)\\p{L}{1,19}(?![\\p{L}\\d]).*");

  private static final CharMatcher BREAK = CharMatcher.anyOf("\r\n");

  /**
   * @param digest of the payment and of all that the file says about it
   */
  record Entry(Path file, long line, Address address, Coin amount, String digest) {
    Payment payment() {
      return Payment.of(address, amount);
    }

    BadInputException error(String reason) {
      return new BadInputException(file, line, reason);
    }
  }

  /**
   * @param skipped the lines that could be taken for payments but are none, for the user to see
   */
  record Queue(List<Entry> entries, List<Long> skipped) {}

  private final Sheet sheet;
  private final QueueColumns columns;
  private final String title;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Long> skipped = new ArrayList<>();
  private final List<Row> remarks;
  private final Totals totals = new Totals();

  private QueueFile(CsvFile csv, ColumnOptions options) {
    // Without a header, a row with a number is a payment whose address is wrong.
    Predicate<Row> isTitle = row -> row.cells().stream().skip(1).noneMatch(Quantity::isNumeric);
    Predicate<Row> isData = row -> hasAddress(row) && !row.cell(0).matches("(?s)(//|#+ ).*");
    sheet = new Sheet(csv, options, 2, isData, isTitle.and(row -> !hasAddress(row)));
    checkArgument(!sheet.data.isEmpty(), "%s holds no payments", sheet.header.file());
    checkArgument(!csv.hasNext(), "%s has too many cells; split it", sheet.header.file());
    columns = new QueueColumns(sheet);
    remarks = new ArrayList<>(sheet.titles.stream().filter(row -> !hasAddress(row)).toList());
    title = digest(remarks.stream().map(Row::text));
  }

  static Queue read(Path file, ColumnOptions options) throws IOException {
    try (CsvFile csv = new CsvFile(file, MAX_MIB)) {
      QueueFile reader = new QueueFile(csv, options);
      reader.sheet.titles.stream().filter(QueueFile::hasAddress).forEach(reader::add);
      reader.sheet.rows.forEachRemaining(reader::add);
      checkArgument(!reader.entries.isEmpty(), "%s holds no payments", file);
      reader.remarks.forEach(remark -> reader.columns.amounts.checkRemark(remark, null));
      reader.columns.checkNoneSaysPaid();
      return new Queue(reader.entries, reader.skipped);
    }
  }

  private static boolean hasAddress(Row row) {
    return row.cells().stream().anyMatch(Addresses::occursIn);
  }

  private void add(Row row) {
    row.check(
        row.cells().stream().filter(BREAK::matchesAnyOf).noneMatch(Addresses::occursIn),
        "a quote that opens here swallows a line with an address; close it");
    if (!hasAddress(row)) {
      addOther(row);
    } else if (isCommentedOut(row)) {
      skipped.add(row.line());
    } else {
      entries.add(row.locating(() -> payment(row)));
    }
    row.check(entries.size() + skipped.size() <= MAX_ROWS, "a queue has at most %d rows", MAX_ROWS);
  }

  /** Throws where the mark could as well be part of the first cell. */
  private boolean isCommentedOut(Row row) {
    String first = row.cell(0);
    if (!row.hasCommentMark() || (first.matches("#\\d+") && columns.hashNumbered)) {
      return false;
    }
    if (columns.address == 0 || Addresses.occursIn(first)) {
      return true;
    }
    row.check(
        first.matches(
            row.quoted() ? "(?s)#[\\p{L}\\d].*" : "(?s)/.*|(#+|--+|;+|(?i:rem))\\s+\\D.*"),
        "%s may or may not comment out a payment; drop the mark to pay it, or begin the line with //",
        quote(first));
    return !row.quoted();
  }

  private void addOther(Row row) {
    String amount = row.cell(columns.amounts.index);
    boolean hasAmount = Quantity.isNumeric(amount);
    boolean labeled = LABEL.matcher(row.cell(columns.address)).matches();
    // Invoice #1042 with its address left out is no comment.
    boolean invoice = columns.address > 0 && hasAmount && row.cell(0).matches("(?s)#\\S.*");
    if (row.hasCommentMark() && !invoice) {
      remarks.add(row);
    } else if (row.isLabeledTotal()) {
      totals.check(row, columns.amounts.value(row, null));
    } else if (labeled && hasAmount && totals.isSum(columns.amounts.value(row, null))) {
      skipped.add(row.line());
    } else if (labeled && amount.isEmpty() && row.cells().stream().noneMatch(Quantity::isNumeric)) {
      remarks.add(row);
      skipped.add(row.line());
    } else {
      entries.add(row.locating(() -> payment(row)));
    }
  }

  private Entry payment(Row row) {
    String payee = row.value(columns.address);
    BitcoinURI uri = Addresses.isUri(payee) ? Addresses.uri(payee) : null;
    Coin asked = uri == null ? null : uri.getAmount();
    String cell = row.value(columns.amounts.index);
    row.check(
        !payee.isEmpty() && (asked != null || !cell.isEmpty()),
        "expected an address and an amount");
    Address address = uri == null ? Cli.address(payee) : requireNonNull(uri.getAddress());
    columns.checkShape(row);
    // Without a header, what follows a URI may be a note.
    boolean unstated = cell.isEmpty() || (!sheet.hasHeader() && !Quantity.isNumeric(cell));
    Coin amount =
        asked != null && unstated ? asked : Coin.valueOf(columns.amounts.value(row, null));
    row.check(!amount.isNegative(), "cannot read %s: it is negative", quote(cell));
    row.check(
        asked == null || asked.equals(amount),
        "the URI asks for another amount than %s",
        quote(cell));
    totals.add(Cli.payment(address, amount).amount().value);
    List<String> said = new ArrayList<>(row.cells());
    said.removeAll(List.of(unstated ? "" : cell, uri == null ? payee : ""));
    said.addAll(List.of(title, address + ":" + amount));
    return new Entry(row.file(), row.line(), address, amount, digest(said.stream()));
  }

  private static String digest(Stream<String> texts) {
    String text = texts.filter(cell -> !cell.isEmpty()).sorted().collect(joining("\n"));
    return Hashing.sha256().hashString(text, UTF_8).toString().substring(0, 16);
  }
}
