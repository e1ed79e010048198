package dev.coinpicker.examples.simulator;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import dev.coinpicker.examples.common.Numbers;
import dev.coinpicker.examples.common.Quantity;
import dev.coinpicker.examples.common.Row;
import dev.coinpicker.examples.common.Sheet;
import dev.coinpicker.examples.common.Unit;
import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/**
 * The history that Sparrow, Electrum or Bitcoin Core exports: rows with a txid, a date and what the
 * wallet gained or lost, fee included. None gives sizes, and Core gives no fees. Core translates
 * its headings and has a row for each output.
 */
final class WalletExport {
  /** One P2WPKH input, a payment and change. */
  private static final int USUAL_VSIZE = 141;

  private static final String FEE = "(?i)(network_)?fee(_bc|_satoshi| ?\\((btc|sats?)\\))?";
  private static final FeeRate USUAL_RATE = FeeRate.ofSatPerVb(10);

  /** Older versions of Core add the output's number. */
  private static final Predicate<String> TX_ID =
      Pattern.compile("\\p{XDigit}{64}(-\\d+)?").asMatchPredicate();

  private record Transfer(long time, long net, long fee) {}

  private final Sheet sheet;
  private final int txId;
  private final Numbers amounts;
  private final @Nullable Numbers fees;
  private final Unit unit;
  private final int confirmed;
  private int leftOut;

  static boolean hasTxId(Row row) {
    return row.cells().stream().anyMatch(TX_ID);
  }

  /** Another wallet's export will do if it has dates and fees. */
  static boolean isOne(Sheet sheet) {
    return sheet.hasHeader()
        && sheet.columns(i -> sheet.heading(i).isRate()).isEmpty()
        && (sheet.data.stream().anyMatch(WalletExport::hasTxId)
            || (sheet.header.cells().stream().anyMatch(cell -> cell.matches(FEE))
                && Dates.in(sheet).isPresent()));
  }

  WalletExport(Sheet sheet) {
    this.sheet = sheet;
    List<Integer> ids = sheet.columns(i -> sheet.cells(i).anyMatch(TX_ID));
    // A label may be a txid too, and Electrum has Lightning's hashes beside them.
    txId =
        ids.stream()
            .filter(i -> sheet.heading(i).has("transaction|txid|id"))
            .findFirst()
            .orElse(ids.isEmpty() ? -1 : Iterables.getLast(ids));
    int chain = headed("amount_chain_bc");
    int fee = headed(FEE);
    amounts =
        chain >= 0
            ? new Numbers(sheet, chain)
            : Numbers.amounts(sheet, i -> i != fee && sheet.heading(i).mentionsAmount(), 0);
    fees = fee < 0 ? null : new Numbers(sheet, fee);
    // Sparrow does not name its unit, but any fee is less than one BTC and more than one satoshi.
    boolean fractions =
        Stream.concat(sheet.cells(amounts.index), sheet.cells(fee))
            .anyMatch(cell -> cell.matches("\\D?(0[.,]0*[1-9].*|\\d+[.,]\\d{8}\\D?|.*[eE]-\\d+)"));
    unit = fractions || headed("balance.*") < 0 ? Unit.BTC : Unit.SAT;
    // Core's, under a heading in any language.
    confirmed =
        sheet.columns(i -> sheet.holds(i, cell -> cell.matches("(?i)true|false"))).stream()
            .findFirst()
            .orElse(-1);
  }

  private int headed(String regex) {
    return sheet.columns(i -> sheet.header.cell(i).matches("(?i)" + regex)).stream()
        .findFirst()
        .orElse(-1);
  }

  boolean hasFees() {
    return fees != null;
  }

  /** Returns the events in date order. The given rate serves until a fee is known. */
  List<Event> events(@Nullable FeeRate given, Consumer<String> notes) {
    FeeRate rate = requireNonNullElse(given, USUAL_RATE);
    String file = sheet.header.file().getFileName() + ": ";
    notes.accept(
        file
            + (hasFees()
                ? "amounts are taken to include their fees. The export has no sizes, so each rate is estimated as the fee over %d vB, which is too high where a payment had several inputs"
                    .formatted(USUAL_VSIZE)
                : "the export has no fees, so every payment is played at %s (--fee-rate), less the fee of %d vB"
                    .formatted(rate, USUAL_VSIZE)));
    List<Event> events = new ArrayList<>();
    for (Transfer transfer : transfers()) {
      boolean paid = transfer.net < 0;
      if (paid && transfer.fee > 0) {
        rate = FeeRate.of(Coin.valueOf(transfer.fee), USUAL_VSIZE);
      }
      long fee = !paid ? 0 : transfer.fee > 0 ? transfer.fee : rate.fee(USUAL_VSIZE).value;
      if (Math.abs(transfer.net) > fee) {
        events.add(new Event(transfer.net + fee, rate));
      } else {
        leftOut++;
      }
    }
    if (leftOut > 0) {
      notes.accept(
          file
              + leftOut
              + " row(s) are left out: unconfirmed, off the chain, or paying no more than a fee");
    }
    return events;
  }

  /** Within one block, deposits go first, since a payment may have spent them. */
  private List<Transfer> transfers() {
    Dates dates = Dates.in(sheet).orElse(null);
    int depth = headed("confirmations");
    Map<String, Transfer> transfers = new LinkedHashMap<>();
    while (sheet.rows.hasNext()) {
      Row row = sheet.rows.next();
      if (!hasTxId(row)
          && (row.hasCommentMark()
              || row.isLabeledTotal()
              || (txId >= 0 && !Quantity.isNumeric(row.cell(amounts.index))))) {
        continue;
      }
      sheet.checkWidth(row);
      if ((txId >= 0 && !TX_ID.test(row.cell(txId)))
          || row.cell(confirmed).equalsIgnoreCase("false")
          || row.cell(depth).matches("0|-\\d+")
          || (dates != null && row.cell(dates.column()).matches("(?i)|unconfirmed"))) {
        leftOut++;
        continue;
      }
      long net = amounts.value(row, unit);
      long fee =
          fees == null || row.cell(fees.index).isEmpty() ? 0 : Math.abs(fees.value(row, unit));
      // The outputs of one transaction make one payment, but a coin each.
      transfers.merge(
          net < 0 && txId >= 0 ? row.cell(txId).substring(0, 64) : "line " + row.line(),
          new Transfer(dates == null ? row.line() : dates.time(row), net, fee),
          (one, other) ->
              new Transfer(one.time, one.net + other.net, Math.max(one.fee, other.fee)));
      if (transfers.size() > Dates.MAX_SORTED) {
        throw row.error("an export may have at most " + Dates.MAX_SORTED + " rows");
      }
    }
    List<Transfer> sorted = Dates.inOrder(List.copyOf(transfers.values()), Transfer::time);
    sorted.sort(
        Comparator.comparingLong(Transfer::time).thenComparing(transfer -> transfer.net < 0));
    return sorted;
  }
}
