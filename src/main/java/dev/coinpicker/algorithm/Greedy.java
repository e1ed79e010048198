package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.BitSet;

/** Algorithm 2: from the largest down, take what fits in the remainder; then top up from below. */
final class Greedy implements Algorithm {
  @Override
  public Selection select(Problem problem) {
    SortedCoins pool = new SortedCoins(problem);
    int[] picked = pick(pool, problem.target());
    return Selection.of(pool.pick(picked, picked.length));
  }

  /** Returns rising indexes into the pool. */
  static int[] pick(SortedCoins pool, long target) {
    BitSet taken = new BitSet();
    long missing = target;
    for (int i = pool.firstAtMost(missing, 0);
        i < pool.size();
        i = pool.firstAtMost(missing, i + 1)) {
      taken.set(i);
      missing -= pool.value(i);
    }
    if (missing > 0) {
      // Every coin passed over exceeded the remainder, so the smallest of them is enough.
      taken.set(taken.previousClearBit(pool.size() - 1));
    }
    return taken.stream().toArray();
  }
}
