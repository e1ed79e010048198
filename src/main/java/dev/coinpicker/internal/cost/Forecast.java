package dev.coinpicker.internal.cost;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Spend;

/**
 * What a wallet's past payments say about its future ones, and so what it costs to keep a coin for
 * later. These are estimates for ranking selections: no amount that is paid comes from here.
 */
public final class Forecast {
  /** A little above the 10 sat/vB at which Bitcoin Core stops consolidating. */
  private static final long HIGHEST_LOW_RATE = 12_000;

  /** A pool of this size would count every rate as low, were the median no limit. */
  private static final double CROWDED_POOL = 3_000;

  /** How many payments ahead a coin is given to find its match. */
  private static final double HORIZON = 4_000;

  /** In a pool of this size a coin's match counts half, because pairs of others match as well. */
  private static final double RICH_POOL = 300;

  /** A short history is read as the start of one this long, so that a few amounts are no trend. */
  private static final int SHORTEST_SAMPLE = 100;

  private static final int UPCOMING_CONSIDERED = 10;

  private final Spend spend;
  private final History history;
  private final SortedCoins pool;
  private final long laterRate;
  private final long expectedRate;
  private final double horizon;

  /** The fees that a payment saves by making no change. */
  private final long saving;

  private final long[] upcomingTargets;

  public Forecast(Spend spend, History history, SortedCoins pool, long laterRate) {
    this.spend = spend;
    this.history = history;
    this.pool = pool;
    this.laterRate = laterRate;
    // Rates persist, so the next ones lie between the current and the usual one.
    expectedRate = (spend.feeRate().satPerKvB() + history.medianRate()) / 2;
    horizon = HORIZON / (1 + Math.pow(pool.size() / RICH_POOL, 2));
    saving = expectedRate * spend.changeVsize() + laterRate * spend.changeInputVsize();
    upcomingTargets =
        spend.upcoming().stream()
            .limit(UPCOMING_CONSIDERED)
            .map(payment -> spend.followedBy(ImmutableList.of(payment)))
            .mapToLong(
                next -> next.amount().value * 1000 + next.feeRate().satPerKvB() * next.baseVsize())
            .toArray();
  }

  /**
   * Returns the rate, in sat/kvB, that the wallet can afford to wait for. A crowded wallet cannot
   * wait long, nor can one whose balance lasts for few payments: their coins are soon needed.
   */
  public static long lowRate(History history, SortedCoins pool) {
    double turnover = (double) history.meanAmount() / Math.max(1, pool.sum(0, pool.size()));
    long quantile = history.rateAt(Math.min(1, pool.size() / CROWDED_POOL + turnover));
    // The margin keeps a steady rate, and its rounding, from ever looking low.
    return Math.min(Math.min(quantile, history.medianRate() * 9 / 10), HIGHEST_LOW_RATE);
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
    long payable = value - expectedRate * (spend.baseVsize() + vsize);
    if (payable <= 0) {
      return 0;
    }
    // The coin is only needed for the amounts that the next smaller coin cannot pay.
    int smaller = pool.firstAtMost(effectiveValue - 1, 0);
    long reach =
        Math.min(saving, effectiveValue - (smaller < pool.size() ? pool.value(smaller) : 0));
    int similar =
        history.amountsBelow(payable + payable / 4) - history.amountsBelow(payable - payable / 4);
    double density = similar / (payable / 2.0) / Math.max(SHORTEST_SAMPLE, history.size());
    double matches = horizon * density * reach;
    // On average a match overshoots by half of what it saves.
    return matches / (1 + matches) / 2;
  }
}
