package dev.coinpicker.examples.simulator;

import com.google.common.math.LongMath;
import dev.coinpicker.model.Spend;
import java.math.RoundingMode;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;

/**
 * Measures one transaction's fee against the least that any selection could pay.
 *
 * @param bound what {@code auto} allows above that by default, in satoshis
 */
record Surcharge(long leastFee, long bound) {
  /** The fewest inputs, without change or excess, cost least. */
  static Surcharge of(Spend spend, LongStream largestFirst) {
    long amount = spend.amount().value;
    PrimitiveIterator.OfLong coins = largestFirst.iterator();
    long sum = 0;
    long fee = 0;
    for (int inputs = 1; sum < amount + fee && coins.hasNext(); inputs++) {
      sum += coins.nextLong();
      fee = spend.feeRate().fee(Sent.vsize(inputs, spend.payments().size())).value;
    }
    return new Surcharge(fee, Math.max(amount / 200, spend.costOfChange().value));
  }

  /** Returns how far a fee lies above the least, as a multiple of the bound. */
  double ratio(long fee) {
    // Rounded up, so that a satoshi over the bound does not show as 1.00.
    return (double) LongMath.divide(100 * Math.max(0, fee - leastFee), bound, RoundingMode.CEILING)
        / 100;
  }
}
