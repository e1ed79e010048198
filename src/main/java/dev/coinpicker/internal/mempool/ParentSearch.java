package dev.coinpicker.internal.mempool;

import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.bitcoinj.base.Sha256Hash;

/**
 * Chooses the pending transactions to spend from. Their limits and their debt belong to the set,
 * not to each coin, so this is a knapsack: depth first, the richest parent first, within a budget.
 */
public final class ParentSearch {
  private static final int STEPS = 20_000;

  private final boolean debtCounts;
  private final Ancestry start;
  private final int leastVsize;

  /** The millisatoshis that the coins of each parent bring, before its debt. */
  private final Map<Sha256Hash, Long> values = new HashMap<>();

  /** One coin of each parent, the richest parent first. */
  private final List<Utxo> parents;

  /** {@code sums[i]} is the value of the first {@code i} parents. */
  private final long[] sums;

  private Ancestry best;
  private long bestWorth;

  /**
   * Prepares a search among pending coins.
   *
   * @param worth the millisatoshis that a coin brings, before its parents' debt
   * @param debtCounts whether that debt is paid from the coins
   */
  public ParentSearch(
      Ancestry start,
      List<Utxo> coins,
      ToLongFunction<Utxo> worth,
      boolean debtCounts,
      int leastVsize) {
    this.debtCounts = debtCounts;
    this.start = start;
    this.leastVsize = leastVsize;
    Map<Sha256Hash, Utxo> samples = new HashMap<>();
    Map<Object, Long> familyValues = new HashMap<>();
    for (Utxo coin : coins) {
      samples.merge(coin.txId(), coin, (a, b) -> a.weight() <= b.weight() ? a : b);
      values.merge(coin.txId(), worth.applyAsLong(coin), Long::sum);
      familyValues.merge(start.familyOf(coin), worth.applyAsLong(coin), Long::sum);
    }
    best = start;
    bestWorth = worth(start);
    // No set gains by a parent that is owed more than its whole family holds.
    parents = new ArrayList<>(samples.values());
    parents.removeIf(
        coin ->
            start.with(coin).room() == start.room()
                || familyValues.getOrDefault(start.familyOf(coin), 0L) <= debt(start.with(coin)));
    parents.sort(
        Comparator.<Utxo>comparingLong(coin -> -value(coin.txId())).thenComparing(Utxo::txId));
    sums = new long[parents.size() + 1];
    for (int i = 0; i < parents.size(); i++) {
      sums[i + 1] = sums[i] + value(parents.get(i).txId());
    }
  }

  /** Returns the ancestors whose coins bring the most that it finds. */
  public Ancestry richest() {
    extend(start, leastVsize, 0, new Budget(STEPS + parents.size()));
    return best;
  }

  private void extend(Ancestry ancestry, int vsize, int from, Budget budget) {
    long worth = worth(ancestry);
    if (worth > bestWorth) {
      best = ancestry;
      bestWorth = worth;
    }
    // Each parent takes at least one place in the chain, and may lower what is owed.
    long most = worth + (ancestry.feeOwed() - ancestry.leastOwed()) * 1000;
    for (int i = from; i < parents.size() && budget.spend(1); i++) {
      if (most + sums[Math.min(parents.size(), i + ancestry.room())] - sums[i] <= bestWorth) {
        break;
      }
      Ancestry with = ancestry.with(parents.get(i));
      int size = vsize + parents.get(i).weight() / 4;
      if (with.room() < ancestry.room() && with.allows(size) && budget.spend(ancestry.families())) {
        extend(with, size, i + 1, budget);
      }
    }
  }

  /** The coins of every ancestor count, since they bring no further debt. */
  private long worth(Ancestry ancestry) {
    return ancestry.ids().stream().mapToLong(this::value).sum() - debt(ancestry);
  }

  private long debt(Ancestry ancestry) {
    return debtCounts ? (ancestry.feeOwed() - start.feeOwed()) * 1000 : 0;
  }

  private long value(Sha256Hash parent) {
    return values.getOrDefault(parent, 0L);
  }
}
