package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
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

  /** The same for the coins that need no further ancestor. */
  private final long free;

  /** One coin of each parent, the richest parent first. */
  private final List<Utxo> parents;

  /** {@code sums[i]} is the value of the first {@code i} parents. */
  private final long[] sums;

  ParentSearch(Pricing pricing, Ancestry start, List<Utxo> coins, int leastVsize) {
    this.pricing = pricing;
    this.start = start;
    this.leastVsize = leastVsize;
    Map<Sha256Hash, Utxo> samples = new HashMap<>();
    Map<Object, Long> familyValues = new HashMap<>();
    long settled = 0;
    for (Utxo coin : coins) {
      long value = pricing.contribution(coin, 0);
      if (start.with(coin).room() == start.room()) {
        settled += value;
        continue;
      }
      samples.merge(coin.txId(), coin, Ordering.from(Utxos.LARGEST_FIRST)::min);
      values.merge(coin.txId(), value, Long::sum);
      familyValues.merge(start.familyOf(coin), pricing.effectiveValue(coin), Long::sum);
    }
    free = settled;
    // No set gains by a parent that is owed more than its whole family holds.
    parents =
        Utxos.filter(
            samples.values(),
            coin -> familyValues.getOrDefault(start.familyOf(coin), 0L) > debt(start.with(coin)));
    parents.sort(
        Comparator.<Utxo>comparingLong(coin -> -value(coin.txId())).thenComparing(Utxo::txId));
    sums = new long[parents.size() + 1];
    for (int i = 0; i < parents.size(); i++) {
      sums[i + 1] = sums[i] + value(parents.get(i).txId());
    }
  }

  /** Returns ancestors whose coins bring so many millisatoshis or, failing that, the most found. */
  Ancestry reaching(long wanted) {
    List<Utxo> best =
        extend(
            ImmutableList.of(), 0, wanted, ImmutableList.of(), new Budget(STEPS + parents.size()));
    // The search stops at the first set that suffices, which may hold a parent that loses money.
    for (Utxo parent : Lists.reverse(best)) {
      List<Utxo> without = Utxos.filter(best, other -> !other.equals(parent));
      best = worth(start.with(without)) >= worth(start.with(best)) ? without : best;
    }
    return start.with(best);
  }

  private List<Utxo> extend(
      List<Utxo> chosen, int from, long wanted, List<Utxo> bestSoFar, Budget budget) {
    Ancestry ancestry = start.with(chosen);
    long worth = worth(ancestry);
    List<Utxo> best = worth > worth(start.with(bestSoFar)) ? chosen : bestSoFar;
    long bestWorth = worth(start.with(best));
    int vsize = leastVsize + Utxos.vsize(chosen);
    for (int i = from; i < parents.size() && bestWorth < wanted && budget.spend(1); i++) {
      // Each parent takes at least one place in the chain.
      if (worth + sums[Math.min(parents.size(), i + ancestry.room())] - sums[i] <= bestWorth) {
        break;
      }
      Utxo parent = parents.get(i);
      Ancestry with = ancestry.with(parent);
      if (with.room() < ancestry.room()
          && with.allows(vsize + parent.vsize())
          && budget.spend(chosen.size())) {
        best = extend(Utxos.concat(chosen, ImmutableList.of(parent)), i + 1, wanted, best, budget);
        bestWorth = worth(start.with(best));
      }
    }
    return best;
  }

  /** The coins of every ancestor count, since they bring no further debt. */
  private long worth(Ancestry ancestry) {
    return free
        + ancestry.ids().stream().mapToLong(this::value).sum()
        - (pricing.payer == Payer.RECIPIENTS ? 0 : debt(ancestry));
  }

  private long debt(Ancestry ancestry) {
    return (ancestry.feeOwed() - start.feeOwed()) * 1000;
  }

  private long value(Sha256Hash parent) {
    return values.getOrDefault(parent, 0L);
  }
}
