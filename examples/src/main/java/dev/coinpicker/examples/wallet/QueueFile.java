package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.coinpicker.examples.common.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Lists;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.examples.common.Header;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.StatedUnit;
import dev.coinpicker.examples.common.Totals;
import dev.coinpicker.examples.common.Unit;
import dev.coinpicker.model.Payment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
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
  private static final int MAX_TITLES = 200;
  private static final Pattern NUMBERED =
      Pattern.compile("(?i)invoices?|inv|orders?|ref(erence)?|tickets?|issues?|bills?|po|pr");

  record Entry(Path file, long line, Address address, Coin amount) {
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

  private final QueueColumns columns;
  private final List<Row> titles;
  private final List<Entry> entries = new ArrayList<>();
  private final List<Long> skipped = new ArrayList<>();
  private final Totals totals = new Totals();

  /** The unit of the first amount that has none in its cell; a remark may contradict it. */
  private @Nullable StatedUnit bareUnit;

  /** A row such as "#1043", and whether another has "1042": then the mark may be a comment's. */
  private @Nullable Row hashNumbered;

  private boolean plainNumbered;

  private QueueFile(QueueColumns columns, List<Row> titles) {
    this.columns = columns;
    this.titles = titles;
  }

  /** Reads a file whose bare amounts are in the given unit, or in the one that it names itself. */
  static Queue read(Path file, @Nullable Unit unit) throws IOException {
    try (CsvFile csv = new CsvFile(file, MAX_MIB)) {
      List<Row> lead = new ArrayList<>();
      while (csv.hasNext() && csv.peek().cells().stream().noneMatch(Addresses::occursIn)) {
        lead.add(csv.next());
        checkArgument(
            lead.size() <= MAX_TITLES, "%s has no address in its first %s rows", file, MAX_TITLES);
      }
      QueueFile reader =
          begin(lead, csv.peekOrNone(), unit == null ? null : new StatedUnit(unit, "--unit"));
      csv.forEachRemaining(reader::add);
      checkArgument(!reader.entries.isEmpty(), "%s holds no payments", file);
      return new Queue(reader.entries, reader.skipped);
    }
  }

  private static QueueFile begin(List<Row> lead, Row first, @Nullable StatedUnit unit) {
    Optional<QueueColumns> named = header(lead, first, unit);
    QueueColumns columns = named.orElseGet(() -> QueueColumns.headless(unit));
    long headerLine = named.map(QueueColumns::header).map(h -> h.row().line()).orElse(0L);
    QueueFile reader = new QueueFile(columns, new ArrayList<>());
    for (Row row : lead) {
      // Without a header, a row with a number is a payment whose address is wrong.
      boolean isTitle =
          named.isPresent()
              ? row.line() < headerLine
              : row.cells().stream().skip(1).noneMatch(Quantity::isNumeric);
      if (isTitle) {
        reader.titles.add(row);
      } else if (row.line() != headerLine) {
        reader.add(row);
      }
    }
    return reader;
  }

  /** Takes the last row that reads as a header, and one in a comment only if there is no other. */
  private static Optional<QueueColumns> header(
      List<Row> lead, Row first, @Nullable StatedUnit unit) {
    List<Row> headers = Lists.reverse(lead).stream().filter(QueueColumns::isHeader).toList();
    Optional<Row> plain = headers.stream().filter(row -> !row.hasCommentMark()).findFirst();
    try {
      return plain
          .or(() -> headers.stream().findFirst())
          .map(row -> QueueColumns.of(new Header(row.withoutCommentMark()), first, unit));
    } catch (BadInputException e) {
      // A comment can be prose. Passing over it is safe where each amount must name its unit.
      if (plain.isEmpty() && unit == null && Header.mentionsAmount(first.cell(1))) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private void add(Row row) {
    boolean hasAddress = false;
    for (String cell : row.cells()) {
      if (Addresses.occursIn(cell)) {
        hasAddress = true;
        if (CharMatcher.anyOf("\r\n").matchesAnyOf(cell)) {
          throw row.error("a quote that opens here swallows a line with an address; close it");
        }
      }
    }
    if (!hasAddress) {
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
    boolean numbered = Header.hasWord(columns.heading(0), NUMBERED.asMatchPredicate());
    plainNumbered |= first.matches("\\d+");
    if (numbered && !row.quoted() && first.matches("#\\d+")) {
      hashNumbered = row;
    }
    if (hashNumbered != null && plainNumbered) {
      throw inDoubt(hashNumbered);
    }
    if (!row.hasCommentMark() || row.equals(hashNumbered)) {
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
    throw inDoubt(row);
  }

  private static BadInputException inDoubt(Row row) {
    return row.error(
        quote(row.cell(0))
            + " may or may not comment out a payment; drop the mark to pay it, or begin the line with //");
  }

  private void addOther(Row row) {
    Header header = columns.header();
    if (header != null && header.isRepeatedBy(row)) {
      return;
    }
    String address = row.cell(columns.address());
    if (row.hasCommentMark() && !(columns.address() > 0 && isPaymentLike(row))) {
      remark(row);
    } else if (row.isLabeledTotal()) {
      checkTotal(row);
    } else if (row.cell(columns.amount()).isEmpty()
        && row.cells().stream().noneMatch(Quantity::isNumeric)
        && (address.isEmpty() || address.matches("(?s)\\p{L}{1,19}\\b.*"))
        && !address.matches("(?is)(bc|tb|bcrt)\\W*1.*")) {
      remark(row);
      skipped.add(row.line());
    } else {
      entries.add(row.locating(() -> payment(row)));
    }
  }

  /** Such as invoice #1042 with its address left out. */
  private boolean isPaymentLike(Row row) {
    return row.cell(0).matches("(?s)#\\S.*") && Quantity.isNumeric(row.cell(columns.amount()));
  }

  private void remark(Row row) {
    if (bareUnit != null) {
      bareUnit.checkAgainst(row);
    } else if (titles.size() < 2 * MAX_TITLES) {
      titles.add(row);
    }
  }

  private void checkTotal(Row row) {
    if (!Quantity.isNumeric(row.cell(columns.amount()))) {
      throw row.error("the total row has no number in the column of amounts");
    }
    totals.check(row, row.locating(() -> columns.satoshis(row)));
  }

  private Entry payment(Row row) {
    String payee = row.value(columns.address());
    BitcoinURI uri = Addresses.isUri(payee) ? Addresses.uri(payee) : null;
    Coin asked = uri == null ? null : uri.getAmount();
    String amountCell = row.value(columns.amount());
    if (payee.isEmpty() || (asked == null && amountCell.isEmpty())) {
      throw row.error("expected an address and an amount");
    }
    if (columns.header() == null
        && !Addresses.occursIn(payee)
        && row.cells().stream().anyMatch(Addresses::occursIn)) {
      throw row.error("the address is not in the first cell; add a header that names the columns");
    }
    Address address = uri == null ? Cli.address(payee) : requireNonNull(uri.getAddress());
    columns.checkShape(row);
    // Without a header, what follows a URI may be a note.
    boolean byUriAlone =
        amountCell.isEmpty() || (columns.header() == null && !Quantity.isNumeric(amountCell));
    Coin amount = asked != null && byUriAlone ? asked : amount(row);
    if (asked != null && !asked.equals(amount)) {
      throw row.error(
          "the URI asks for "
              + asked
              + " sat, but "
              + quote(amountCell)
              + " is "
              + amount
              + " sat");
    }
    totals.add(amount.value);
    return new Entry(row.file(), row.line(), address, Cli.payment(address, amount).amount());
  }

  private Coin amount(Row row) {
    long satoshis = columns.satoshis(row);
    if (satoshis < 0) {
      throw row.error("cannot read " + quote(row.cell(columns.amount())) + ": it is negative");
    }
    if (bareUnit == null && row.quantity(columns.amount()).unit() == null) {
      bareUnit = columns.unitOf(row);
      titles.forEach(bareUnit::checkAgainst);
    }
    return Coin.valueOf(satoshis);
  }
}
