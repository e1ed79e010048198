package dev.coinpicker.internal.cost;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Spend;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * What a wallet's past payments say about its future ones, and so what it costs to keep a coin for
 * later. These are estimates for ranking selections: no amount that is paid comes from here.
 */
public final class Forecast {
  /** Bitcoin Core's long-term rate, which keeps a tenth of the say however long the history. */
  private static final long USUAL_RATE = 10_000;

  private static final long HIGHEST_LOW_RATE = 15_000;

  /** A pool of this size would count every rate as low, were the quantile not capped. */
  private static final double CROWDED_POOL = 5_000;

  /** How many payments ahead a coin is given to find its match. */
  private static final double HORIZON = 4_000;

  /** In a pool of this size a coin's match counts half, because pairs of others match as well. */
  private static final double RICH_POOL = 300;

  /** A short history is read as the start of one this long, so that a few amounts are no trend. */
  private static final int SHORTEST_SAMPLE = 100;

  private static final int UPCOMING_CONSIDERED = 10;

  private final Spend spend;
  private final SortedCoins pool;
  private final long laterRate;
  private final long meanRate;
  private final double horizon;

  /** The fees that a payment saves by making no change. */
  private final long saving;

  private final long[] pastAmounts;
  private final long[] upcomingTargets;

  public Forecast(Spend spend, SortedCoins pool, long laterRate) {
    this.spend = spend;
    this.pool = pool;
    this.laterRate = laterRate;
    long[] rates = sortedRates(spend);
    // One mistyped fee in the past must not make every coin look precious.
    meanRate =
        Math.min(Arrays.stream(rates).sum() / rates.length, 10 * rates[(rates.length - 1) / 2]);
    horizon = HORIZON / (1 + Math.pow(pool.size() / RICH_POOL, 2));
    saving = meanRate * spend.changeVsize() + laterRate * spend.changeInputVsize();
    pastAmounts =
        spend.history().stream().mapToLong(past -> past.amount().value * 1000).sorted().toArray();
    upcomingTargets =
        spend.upcoming().stream()
            .limit(UPCOMING_CONSIDERED)
            .map(payment -> spend.followedBy(ImmutableList.of(payment)))
            .mapToLong(
                next -> next.amount().value * 1000 + next.feeRate().satPerKvB() * next.baseVsize())
            .toArray();
  }

  /**
   * Returns the rate, in sat/kvB, that the wallet can afford to wait for: the fuller, the higher.
   */
  public static long lowRate(Spend spend, int poolSize) {
    long[] rates = sortedRates(spend);
    long quantile = rates[(int) (Math.min(0.25, poolSize / CROWDED_POOL) * (rates.length - 1))];
    return Math.min(HIGHEST_LOW_RATE, (9 * quantile + USUAL_RATE) / 10);
  }

  private static long[] sortedRates(Spend spend) {
    return LongStream.concat(
            spend.history().stream().mapToLong(past -> past.feeRate().satPerKvB()),
            LongStream.of(spend.feeRate().satPerKvB()))
        .sorted()
        .toArray();
  }

  public long laterRate() {
    return laterRate;
  }

  /** Returns the fee for spending a coin later, less what it may save by matching a payment. */
  long costOfKeeping(long value, int vsize) {
    return laterRate * vsize - (long) (saving * chanceOfMatch(value, vsize));
  }

  private double chanceOfMatch(long value, int vsize) {
    long effectiveValue = value - spend.feeRate().satPerKvB() * vsize;
    for (long target : upcomingTargets) {
      if (effectiveValue >= target && effectiveValue - target < saving) {
        return 1 - (double) (effectiveValue - target) / saving;
      }
    }
    long payable = value - meanRate * (spend.baseVsize() + vsize);
    if (payable <= 0) {
      return 0;
    }
    // The coin is only needed for the amounts that the next smaller coin cannot pay.
    int smaller = pool.firstAtMost(effectiveValue - 1, 0);
    long reach =
        Math.min(saving, effectiveValue - (smaller < pool.size() ? pool.value(smaller) : 0));
    int similar = pastAmountsBelow(payable + payable / 4) - pastAmountsBelow(payable - payable / 4);
    double density = similar / (payable / 2.0) / Math.max(SHORTEST_SAMPLE, pastAmounts.length);
    double matches = horizon * density * reach;
    // On average a match overshoots by half of what it saves.
    return matches / (1 + matches) / 2;
  }

  private int pastAmountsBelow(long value) {
    // Amounts are whole satoshis, so an odd key is never found and gives its insertion point.
    return -Arrays.binarySearch(pastAmounts, value | 1) - 1;
  }
}
