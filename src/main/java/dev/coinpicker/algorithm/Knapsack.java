package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Algorithm 5: from the largest down, take each coin on a coin toss; if that falls short, take the
 * rest in a second pass. A coin that overshoots is noted and put back so that smaller ones can do
 * better. The least overshoot of all repetitions wins.
 */
final class Knapsack implements Algorithm {
  private final int iterations;
  private final long steps;

  Knapsack(int iterations, long steps) {
    this.iterations = iterations;
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    Search search = new Search(problem);
    Budget budget = new Budget(steps);
    int done = 0;
    // The first repetition always reaches the target, so it runs whatever the budget.
    do {
      search.repeat();
    } while (++done < iterations && !search.isExact() && budget.spend(search.pool.size()));
    return Selection.of(search.pool.pick(search.best, search.best.length))
        .finished(budget.sufficed());
  }

  private static final class Search {
    final SortedCoins pool;
    final long target;
    final SplittableRandom random;
    final int[] chosen;
    final BitSet taken = new BitSet();
    int[] best = {};
    long bestSum = Long.MAX_VALUE;

    Search(Problem problem) {
      pool = new SortedCoins(problem);
      target = problem.target();
      random = problem.random();
      chosen = new int[pool.size()];
    }

    boolean isExact() {
      return bestSum - target < 1000;
    }

    void repeat() {
      taken.clear();
      int count = 0;
      long sum = 0;
      boolean reached = false;
      // The best of this repetition: the first bestCount chosen coins and one that overshoots.
      int bestCount = -1;
      int bestLast = -1;
      for (int pass = 1; pass <= 2 && !reached; pass++) {
        for (int i = 0; i < pool.size() && !isExact(); i++) {
          if (pass == 1 ? random.nextBoolean() : taken.get(i)) {
            continue;
          }
          long with = sum + pool.value(i);
          if (with < target) {
            taken.set(i);
            chosen[count++] = i;
            sum = with;
            continue;
          }
          reached = true;
          if (with < bestSum) {
            bestSum = with;
            bestCount = count;
            bestLast = i;
          }
        }
      }
      if (bestLast >= 0) {
        best = Arrays.copyOf(chosen, bestCount + 1);
        best[bestCount] = bestLast;
      }
    }
  }
}
