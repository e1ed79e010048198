package dev.coinpicker.examples.simulator;

import dev.coinpicker.examples.common.BadInputException;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.core.Transaction;

/**
 * What happens to a wallet. The events are streamed anew for each algorithm, so a long trace is
 * never held whole.
 *
 * @param feeFree whether this is the survey's own setting: plain tokens, no fees and no dust limit
 */
record Workload(String name, boolean feeFree, Supplier<Stream<Event>> events) {
  /** Core's simulations price a coin left over at 68 vB and 10 sat/vB. */
  long costPerCoinLeft() {
    return feeFree ? 0 : 680;
  }

  /** A tenth of the survey's mean deposit. */
  long dustBelow() {
    return feeFree ? 100 : 10_000;
  }

  /** Reads and counts the rows, so that a bad one is reported before the first algorithm runs. */
  long check(Consumer<String> notes) {
    long rows = 0;
    long payments = 0;
    long belowMinimumRate = 0;
    long balance = 0;
    try (Stream<Event> stream = events.get()) {
      for (Iterator<Event> it = stream.iterator(); it.hasNext(); rows++) {
        Event event = it.next();
        balance += balance + event.satoshis() < 0 ? 0 : event.satoshis();
        if (balance > BitcoinNetwork.MAX_MONEY.value) {
          throw new BadInputException(name + " takes the balance above 21 million BTC");
        }
        if (event.isPayment()) {
          payments++;
          belowMinimumRate +=
              event.feeRate().satPerKvB() < Transaction.REFERENCE_DEFAULT_MIN_TX_FEE.value ? 1 : 0;
        }
      }
    }
    if (payments == 0) {
      throw new BadInputException(name + " holds no payments");
    }
    if (belowMinimumRate > 0 && !feeFree) {
      notes.accept(
          name
              + ": "
              + belowMinimumRate
              + " payment(s) below 1 sat/vB are played as given; a wallet raises such a rate"
              + " unless ensureMinRequiredFee is off");
    }
    return rows;
  }
}
