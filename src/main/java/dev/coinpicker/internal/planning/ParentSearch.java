package dev.coinpicker.internal.planning;

import com.google.common.collect.Ordering;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.model.Utxo;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Sha256Hash;

/**
 * Chooses the pending transactions to spend from. Their limits and their debt belong to the set,
 * not to each coin, so this is a knapsack: depth first, the richest parent first, within a budget.
 */
final class ParentSearch {
  private static final int STEPS = 20_000;

  private final Pricing pricing;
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

  ParentSearch(Pricing pricing, Ancestry start, List<Utxo> coins, int leastVsize) {
    this.pricing = pricing;
    this.start = start;
    this.leastVsize = leastVsize;
    Map<Sha256Hash, Utxo> samples = new HashMap<>();
    Map<Object, Long> familyValues = new HashMap<>();
    for (Utxo coin : coins) {
      samples.merge(coin.txId(), coin, Ordering.from(Utxos.LARGEST_FIRST)::min);
      values.merge(coin.txId(), pricing.mostBroughtBy(coin), Long::sum);
      familyValues.merge(start.familyOf(coin), pricing.mostBroughtBy(coin), Long::sum);
    }
    best = start;
    bestWorth = worth(start);
    // No set gains by a parent that is owed more than its whole family holds.
    parents =
        Utxos.filter(
            samples.values(),
            coin ->
                start.with(coin).room() < start.room()
                    && familyValues.getOrDefault(start.familyOf(coin), 0L)
                        > debt(start.with(coin)));
    parents.sort(
        Comparator.<Utxo>comparingLong(coin -> -value(coin.txId())).thenComparing(Utxo::txId));
    sums = new long[parents.size() + 1];
    for (int i = 0; i < parents.size(); i++) {
      sums[i + 1] = sums[i] + value(parents.get(i).txId());
    }
  }

  /** Returns the ancestors whose coins bring the most that it finds. */
  Ancestry richest() {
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
    return pricing.payer == Payer.RECIPIENTS ? 0 : (ancestry.feeOwed() - start.feeOwed()) * 1000;
  }

  private long value(Sha256Hash parent) {
    return values.getOrDefault(parent, 0L);
  }
}
