package dev.coinpicker.examples.wallet;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import dev.coinpicker.examples.common.Cli;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Units;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;

/** Reads a payment queue: rows of an address and an amount, under an optional header. */
final class QueueFile {
  private static final Pattern ADDRESS_HEADING = Pattern.compile("(?i).*addr.*|recipient|to");
  private static final Pattern AMOUNT_HEADING =
      Pattern.compile("(?i).*(amount|value).*|m?btc|sat(oshi)?s?");
  private static final Pattern UNIT =
      Pattern.compile("(?i)(?<![a-z])(m?btc|sat(oshi)?s?)(?![a-z])");

  record Entry(CsvFile.Row row, Address address, Coin amount) {
    Payment payment() {
      return Payment.of(address, amount);
    }
  }

  /** Where the two cells are, and the unit of amounts that name none. */
  private record Columns(int address, int amount, String unit, int count) {}

  private QueueFile() {}

  static List<Entry> read(Path file) throws IOException {
    List<Entry> entries = new ArrayList<>();
    try (CsvFile csv = new CsvFile(file)) {
      while (csv.hasNext() && isHeader(csv.peek()) && csv.peek().cells().size() == 1) {
        csv.next(); // A title.
      }
      Columns columns =
          csv.hasNext() && isHeader(csv.peek()) ? columns(csv.next()) : new Columns(0, 1, "", 3);
      csv.forEachRemaining(row -> entries.add(entry(row, columns)));
    }
    checkArgument(!entries.isEmpty(), "%s holds no payments", file);
    return entries;
  }

  /** A payment has digits, so a mistyped first row is never skipped as a header. */
  private static boolean isHeader(CsvFile.Row row) {
    return row.cells().stream().noneMatch(cell -> cell.matches(".*[0-9].*"));
  }

  private static Columns columns(CsvFile.Row header) {
    int amount = column(header, AMOUNT_HEADING, "amount");
    Matcher unit = UNIT.matcher(header.cells().get(amount));
    return new Columns(
        column(header, ADDRESS_HEADING, "address"),
        amount,
        unit.find() ? unit.group() : "",
        header.cells().size());
  }

  private static int column(CsvFile.Row header, Pattern heading, String name) {
    List<String> found = header.cells().stream().filter(heading.asMatchPredicate()).toList();
    if (found.size() != 1) {
      throw header.error("the header needs exactly one column named '" + name + "'");
    }
    return header.cells().indexOf(found.get(0));
  }

  private static Entry entry(CsvFile.Row row, Columns columns) {
    List<String> cells = row.cells();
    if (cells.size() <= Math.max(columns.address, columns.amount)) {
      throw row.error("expected an address and an amount");
    }
    if (!row.commaMayBeDecimal()
        && cells.get(columns.amount).matches("[0-9.]+")
        && Iterables.get(cells, columns.amount + 1, "")
            .matches("(?i)[0-9.]+\\s*(m?btc|sat\\w*)?")) {
      throw row.error(
          "the amount is ambiguous: a comma in it may mark thousands or decimals, or end the cell");
    }
    if (cells.size() > columns.count) {
      throw row.error("expected at most " + columns.count + " cells, not " + cells.size());
    }
    Entry entry =
        new Entry(
            row,
            row.parse(columns.address, Cli::address),
            row.parseNumber(columns.amount, text -> amount(text, columns.unit)));
    Coin limit = entry.payment().dustLimit();
    if (entry.amount.isLessThan(limit)) {
      throw row.error(entry.amount + " sat is dust; this address takes at least " + limit + " sat");
    }
    return entry;
  }

  /** Spreadsheets write small numbers with an exponent. */
  private static Coin amount(String text, String unit) {
    boolean hasExponent = text.matches("[0-9]+(\\.[0-9]+)?[eE]-[0-9]{1,2}");
    String plain = hasExponent ? new BigDecimal(text).toPlainString() : text;
    return Units.parseAmount(plain.matches("[0-9.]+") ? plain + " " + unit : plain);
  }
}
