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
import dev.coinpicker.examples.common.Numbers;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.common.Totals;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.uri.BitcoinURI;
import org.jspecify.annotations.Nullable;

/**
 * Reads a payment queue. Above the first address are titles and the header. From there on, a row is
 * a payment, a total, a comment or an error.
 */
final class QueueFile {
  static final int MAX_MIB = 16;
  static final int MAX_ROWS = 100_000;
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

  /** The first payment that has no unit in its cell, so that a remark may bear on it. */
  private @Nullable Row bare;

  private QueueFile(Sheet sheet) {
    this.sheet = sheet;
    columns = QueueColumns.of(sheet);
    remarks = new ArrayList<>(sheet.titles);
    title = digest(sheet.titles.stream().map(Row::text));
  }

  static Queue read(Path file, ColumnOptions options) throws IOException {
    try (CsvFile csv = new CsvFile(file, MAX_MIB)) {
      // Without a header, a row with a number is a payment whose address is wrong.
      QueueFile reader =
          new QueueFile(
              new Sheet(
                  csv,
                  options,
                  2,
                  row -> hasAddress(row) && !row.cell(0).matches("(?s)(//|#+ ).*"),
                  row ->
                      !hasAddress(row)
                          && row.cells().stream().skip(1).noneMatch(Quantity::isNumeric)));
      reader.sheet.titles.stream().filter(QueueFile::hasAddress).forEach(reader::add);
      reader.sheet.rows.forEachRemaining(reader::add);
      checkArgument(!reader.entries.isEmpty(), "%s holds no payments", file);
      reader.remarks.forEach(reader::checkRemark);
      reader.columns.checkNoneSaysPaid();
      return new Queue(reader.entries, reader.skipped);
    }
  }

  private static boolean hasAddress(Row row) {
    return row.cells().stream().anyMatch(Addresses::occursIn);
  }

  private void add(Row row) {
    if (row.cells().stream()
        .anyMatch(cell -> BREAK.matchesAnyOf(cell) && Addresses.occursIn(cell))) {
      throw row.error("a quote that opens here swallows a line with an address; close it");
    }
    if (!hasAddress(row)) {
      addOther(row);
    } else if (isCommentedOut(row)) {
      skipped.add(row.line());
    } else {
      entries.add(row.locating(() -> payment(row)));
    }
    if (entries.size() + skipped.size() > MAX_ROWS) {
      throw row.error("a queue may have at most " + MAX_ROWS + " rows");
    }
  }

  /** Throws where the mark could as well be part of the first cell. */
  private boolean isCommentedOut(Row row) {
    String first = row.cell(0);
    if (!row.hasCommentMark() || (first.matches("#\\d+") && columns.hashNumbered())) {
      return false;
    }
    boolean spaced = first.matches("(?s)(#+|--+|;+|(?i:rem))\\s+\\D.*");
    if (columns.address() == 0 || Addresses.occursIn(first)) {
      return true;
    }
    if (row.quoted() && first.matches("(?s)#[\\p{L}\\d].*")) {
      return false;
    }
    if (!row.quoted() && (spaced || first.startsWith("/"))) {
      return true;
    }
    throw row.error(
        quote(first)
            + " may or may not comment out a payment; drop the mark to pay it, or begin the line with //");
  }

  private void addOther(Row row) {
    String address = row.cell(columns.address());
    boolean hasAmount = Quantity.isNumeric(row.cell(columns.amountIndex()));
    boolean noAddress =
        address.matches("(?s)|\\p{L}{1,19}(?![\\p{L}\\d]).*")
            && !address.matches("(?is)(bc|tb|bcrt)\\W*1.*");
    // Invoice #1042 with its address left out is no comment.
    if (row.hasCommentMark()
        && !(columns.address() > 0 && hasAmount && row.cell(0).matches("(?s)#\\S.*"))) {
      remarks.add(row);
    } else if (hasAmount && row.isLabeledTotal()) {
      totals.check(row, columns.satoshis(row));
    } else if (hasAmount && noAddress && totals.isSum(columns.satoshis(row))) {
      skipped.add(row.line());
    } else if (noAddress
        && !row.isLabeledTotal()
        && row.cell(columns.amountIndex()).isEmpty()
        && row.cells().stream().noneMatch(Quantity::isNumeric)) {
      remarks.add(row);
      skipped.add(row.line());
    } else {
      entries.add(row.locating(() -> payment(row)));
    }
  }

  private void checkRemark(Row remark) {
    Numbers amounts = columns.amounts();
    if (bare == null || amounts == null || hasAddress(remark)) {
      return;
    }
    amounts.checkRemark(remark, amounts.unit(bare).orElseThrow());
    if (amounts.restsOnOption(bare) && !remark.hasCommentMark()) {
      throw remark.error(
          "%s may say what the amounts are in; if --unit is right, confirm it with --amount-column %s"
              .formatted(quote(remark.text()), sheet.name(amounts.index)));
    }
  }

  private Entry payment(Row row) {
    String payee = row.value(columns.address());
    BitcoinURI uri = Addresses.isUri(payee) ? Addresses.uri(payee) : null;
    Coin asked = uri == null ? null : uri.getAmount();
    String amountCell = row.value(columns.amountIndex());
    if (payee.isEmpty() || (asked == null && amountCell.isEmpty())) {
      throw row.error("expected an address and an amount");
    }
    Address address = uri == null ? Cli.address(payee) : requireNonNull(uri.getAddress());
    columns.checkShape(row);
    // Without a header, what follows a URI may be a note.
    boolean byUriAlone =
        amountCell.isEmpty() || (!sheet.hasHeader() && !Quantity.isNumeric(amountCell));
    Coin amount = asked != null && byUriAlone ? asked : amount(row);
    if (asked != null && !asked.equals(amount)) {
      throw row.error(
          "the URI asks for %s sat, but %s is %s sat".formatted(asked, quote(amountCell), amount));
    }
    totals.add(amount.value);
    Stream<String> notes =
        IntStream.range(0, row.cells().size())
            .filter(i -> i != columns.amountIndex() && (i != columns.address() || uri != null))
            .mapToObj(row::cell);
    return new Entry(
        row.file(),
        row.line(),
        address,
        Cli.payment(address, amount).amount(),
        digest(Stream.concat(Stream.of(title, address + ":" + amount), notes)));
  }

  private static String digest(Stream<String> texts) {
    String text = texts.filter(cell -> !cell.isEmpty()).sorted().collect(joining("\n"));
    return Hashing.sha256().hashString(text, UTF_8).toString().substring(0, 16);
  }

  private Coin amount(Row row) {
    long satoshis = columns.satoshis(row);
    String cell = row.cell(columns.amountIndex());
    checkArgument(satoshis >= 0, "cannot read %s: it is negative", quote(cell));
    if (bare == null && !Quantity.hasUnit(cell)) {
      bare = row;
    }
    return Coin.valueOf(satoshis);
  }
}
