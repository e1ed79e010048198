package dev.coinpicker.examples.simulator;

import static java.util.Objects.requireNonNullElse;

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
  private int leftOut;

  static boolean hasTxId(Row row) {
    return row.cells().stream().anyMatch(TX_ID);
  }

  static boolean isOne(Sheet sheet) {
    return sheet.hasHeader()
        && sheet.data.stream().anyMatch(WalletExport::hasTxId)
        && sheet.columns(i -> sheet.heading(i).isRate()).isEmpty();
  }

  WalletExport(Sheet sheet) {
    this.sheet = sheet;
    List<Integer> ids = sheet.columns(i -> sheet.cells(i).stream().anyMatch(TX_ID));
    // A label may be a txid too, and Electrum has Lightning's hashes beside them.
    txId =
        ids.stream()
            .filter(i -> sheet.heading(i).has("transaction|txid|id"))
            .findFirst()
            .orElse(sheet.header.cells().size() - 1);
    int chain = headed("amount_chain_bc");
    int fee = headed("(network_)?fee(_bc|_satoshi| ?\\((btc|sats?)\\))?");
    amounts =
        chain >= 0
            ? new Numbers(sheet, chain, null)
            : Numbers.amounts(sheet, i -> i != fee && (sheet.heading(i).mentionsAmount()), 0);
    fees = fee < 0 ? null : new Numbers(sheet, fee, null);
    // Sparrow writes its display unit without naming it, and BTC always with decimals.
    boolean whole =
        sheet.columns(i -> i == amounts.index || i == fee).stream()
            .flatMap(i -> sheet.cells(i).stream())
            .allMatch(cell -> cell.matches("\\D?(\\d+|[1-9]\\d{0,2}(\\D\\d{3})+)\\)?"));
    unit = whole && headed("balance.*") >= 0 ? Unit.SAT : Unit.BTC;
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
                ? "the export has fees but no sizes, so each rate is estimated as the fee over %d vB, which is too high where a payment had several inputs"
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
              || !Quantity.isNumeric(row.cell(amounts.index)))) {
        continue;
      }
      sheet.checkWidth(row);
      if (!TX_ID.test(row.cell(txId))
          || row.cell(0).matches("(?i)false|unconfirmed")
          || row.cell(depth).matches("0|-\\d+")
          || (dates != null && row.cell(dates.column()).isEmpty())) {
        leftOut++;
        continue;
      }
      long net = amounts.value(row, unit);
      long fee =
          fees == null || row.cell(fees.index).isEmpty() ? 0 : Math.abs(fees.value(row, unit));
      // The outputs of one transaction make one payment, but a coin each.
      transfers.merge(
          net < 0 ? row.cell(txId).substring(0, 64) : "line " + row.line(),
          new Transfer(dates == null ? row.line() : dates.time(row), net, fee),
          (one, other) ->
              new Transfer(one.time, one.net + other.net, Math.max(one.fee, other.fee)));
      if (transfers.size() > Traces.MAX_HELD) {
        throw row.error("an export may have at most " + Traces.MAX_HELD + " rows");
      }
    }
    List<Transfer> sorted = Dates.inOrder(List.copyOf(transfers.values()), Transfer::time);
    sorted.sort(
        Comparator.comparingLong(Transfer::time).thenComparing(transfer -> transfer.net < 0));
    return sorted;
  }
}
