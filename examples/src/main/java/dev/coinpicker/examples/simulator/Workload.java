package dev.coinpicker.examples.simulator;

import dev.coinpicker.examples.common.BadInputException;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What happens to a wallet. The events are read anew for each algorithm, so a trace is never held
 * whole.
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

  /** Reads every row, so that a bad one is reported before the first algorithm runs. */
  long countRows() {
    try (Stream<Event> rows = events.get()) {
      long[] countAndPayments = new long[2];
      rows.forEach(
          event -> {
            countAndPayments[0]++;
            countAndPayments[1] += event.isPayment() ? 1 : 0;
          });
      if (countAndPayments[1] == 0) {
        throw new BadInputException(name + " holds no payments");
      }
      return countAndPayments[0];
    }
  }
}
