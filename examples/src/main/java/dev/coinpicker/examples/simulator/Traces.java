package dev.coinpicker.examples.simulator;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import dev.coinpicker.examples.common.BadInputException;
import dev.coinpicker.examples.common.CsvFile;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Units;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;

/** Reads the trace files of Bitcoin Core's coin selection simulations: BTC, and BTC/kvB. */
final class Traces {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[0-9]*\\.?[0-9]+([eE][-+]?[0-9]{1,2})?");

  private Traces() {}

  static Workload of(Path trace) {
    return new Workload(
        String.valueOf(trace.getFileName()),
        false,
        () ->
            rows(trace, "amount", "fee rate").map(row -> new Event(amount(row, 0), rate(row, 1))));
  }

  /** Pairs the files row by row, repeating the rates. */
  static Workload of(Path payments, Path feeRates) {
    List<FeeRate> rates;
    try (Stream<CsvFile.Row> rows = rows(feeRates, "fee rate")) {
      rates = rows.map(row -> rate(row, 0)).toList();
    }
    if (rates.isEmpty()) {
      throw new BadInputException(feeRates + " holds no fee rates");
    }
    return new Workload(
        payments.getFileName() + " with " + feeRates.getFileName(),
        false,
        () -> {
          Iterator<FeeRate> cycle = Iterables.cycle(rates).iterator();
          return rows(payments, "amount").map(row -> new Event(amount(row, 0), cycle.next()));
        });
  }

  private static Stream<CsvFile.Row> rows(Path path, String... columns) {
    try {
      CsvFile file = new CsvFile(path);
      return Streams.stream(file)
          .onClose(() -> close(file))
          .dropWhile(row -> isHeading(row, columns.length))
          .map(row -> checkWidth(row, columns));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void close(CsvFile file) {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A title or header is skipped, unless it says that the columns are not what we would take them
   * for.
   */
  private static boolean isHeading(CsvFile.Row row, int columns) {
    if (!row.cells().stream()
        .allMatch(
            cell ->
                cell.isEmpty() || (cell.matches(".*\\p{L}{3}.*") && !cell.matches("[-+.0-9].*")))) {
      return false;
    }
    String text = String.join("|", row.cells()).toLowerCase(Locale.ROOT);
    if (text.matches(".*(?<![a-z])(sats?|satoshis?|mbtc)(?![a-z]).*")
        || (columns == 2 && text.matches("[^|]*(fee|rate)[^|]*\\|.*"))) {
      throw row.error(
          "the header does not match the format: amounts in BTC, then fee rates in BTC/kvB");
    }
    return true;
  }

  private static CsvFile.Row checkWidth(CsvFile.Row row, String... columns) {
    if (row.cells().size() != columns.length) {
      throw row.error(
          "expected "
              + String.join(" and ", columns)
              + ", but found "
              + row.cells().size()
              + " cell(s)");
    }
    return row;
  }

  private static long amount(CsvFile.Row row, int column) {
    return row.parseNumber(
        column,
        text -> {
          checkArgument(NUMBER.matcher(text).matches(), "'%s' is not a number in BTC", text);
          BigDecimal number = new BigDecimal(text);
          return number.signum() * Units.parseAmount(number.abs().toPlainString() + " BTC").value;
        });
  }

  private static FeeRate rate(CsvFile.Row row, int column) {
    long satPerKvB = amount(row, column);
    if (satPerKvB < 0 || satPerKvB >= Coin.COIN.value) {
      throw row.error(
          "'" + row.cells().get(column) + "' is not a fee rate in BTC/kvB; 10 sat/vB is 0.0001");
    }
    return FeeRate.ofSatPerKvB(satPerKvB);
  }
}
