package dev.coinpicker.examples.simulator;

import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;

/** Made-up wallets of common shapes, for users who have no trace. */
enum TypicalWallet {
  /** Many sales, few large payouts. */
  MERCHANT(300, 25, 200_000),
  /** A few large top-ups fund many payments. */
  PAYER(3_000, 0.02, 25_000_000),
  /** A handful of coins, and small sums. */
  PERSONAL(200, 0.5, 300_000);

  /** The share of a rate's distance from the median that lasts until the next payment. */
  private static final double PERSISTENCE = 0.9;

  private static final long LEAST_RELAYED_RATE = 1_000;

  /** Fixed here, so that a seed gives the same workload however the library prices a send. */
  private static final int INPUT_VSIZE = 69;

  private static final int PAYMENT_VSIZE = 141;

  /** The number of payments, unless the user gives one. */
  final int payments;

  private final double depositsPerPayment;
  private final long medianDeposit;

  TypicalWallet(int payments, double depositsPerPayment, long medianDeposit) {
    this.payments = payments;
    this.depositsPerPayment = depositsPerPayment;
    this.medianDeposit = medianDeposit;
  }

  Workload workload(long seed, int rounds, FeeRate medianRate) {
    return new Workload(
        name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT) + ", around " + medianRate,
        false,
        () ->
            Stream.generate(new Rounds(seed, medianRate)::next)
                .limit(rounds)
                .flatMap(List::stream));
  }

  /** Draws deposits and then one payment. Amounts and rates are log-normal. */
  private final class Rounds {
    final RandomDataGenerator random;
    final long medianRate;

    /** Each deposit also brings twice its share of the usual fees, so the wallet does not drain. */
    final long allowance;

    double rateLevel;
    long balance;

    Rounds(long seed, FeeRate medianRate) {
      random = new RandomDataGenerator(new Well19937c(seed));
      this.medianRate = medianRate.satPerKvB();
      allowance =
          2 * medianRate.fee((int) (INPUT_VSIZE + PAYMENT_VSIZE / depositsPerPayment)).value;
    }

    List<Event> next() {
      rateLevel =
          PERSISTENCE * rateLevel
              + random.nextGaussian(0, Math.sqrt(1 - PERSISTENCE * PERSISTENCE));
      FeeRate rate =
          FeeRate.ofSatPerKvB(
              Math.max(
                  Math.min(LEAST_RELAYED_RATE, medianRate),
                  Math.round(medianRate * Math.exp(rateLevel))));
      long medianPayment = Math.round(medianDeposit * depositsPerPayment);
      List<Event> events = new ArrayList<>();
      // The owner keeps two usual payments in hand, and waits for money rather than spend them.
      for (long due = random.nextPoisson(depositsPerPayment);
          due > 0 || balance < 3 * medianPayment;
          due--) {
        long deposit = around(medianDeposit);
        balance += deposit;
        events.add(new Event(deposit + allowance, rate));
      }
      // People send round sums, which is one of the signs that give change away.
      long payment =
          Math.max(1, Math.min(around(medianPayment), balance - 2 * medianPayment) / 1_000) * 1_000;
      balance -= payment;
      events.add(new Event(-payment, rate));
      return events;
    }

    long around(long median) {
      return Math.round(median * Math.exp(random.nextGaussian(0, 1)));
    }
  }
}
