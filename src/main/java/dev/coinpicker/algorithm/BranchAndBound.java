package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.Optional;
import org.bitcoinj.base.Coin;

/**
 * Algorithms 6 and 7: a depth-first search, largest coin and inclusion first, for the first set
 * that needs no change. Without one, a random draw that leaves the minimum change.
 */
final class BranchAndBound implements Algorithm {
  private final Coin minChange;
  private final long steps;

  BranchAndBound(Coin minChange, long steps) {
    this.minChange = minChange;
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    Budget budget = new Budget(steps);
    Optional<Selection> match = firstMatch(problem, budget);
    if (match.isPresent()) {
      return match.get();
    }
    long target =
        Math.max(
            problem.targetWithChange(),
            problem.target() + problem.changeFee() + minChange.value * 1000);
    return RandomDraw.draw(problem, target)
        .by("random-draw")
        .finished(budget.sufficed())
        .note("branch-and-bound found no changeless set");
  }

  private static Optional<Selection> firstMatch(Problem problem, Budget budget) {
    SortedCoins pool = new SortedCoins(problem);
    int[] path = new int[pool.size()];
    int depth = 0;
    int next = 0;
    long missing = problem.target();
    long maxExcess = problem.maxExcess();
    int inputRoom = problem.maxInputs();
    int sizeRoom = problem.maxVsize();
    while (budget.spend(1)) {
      // Coins that overshoot the range are omitted at once.
      next = pool.firstAtMost(missing + maxExcess, next);
      // Even the largest coins that still fit may fall short: then the branch is dead.
      if (sizeRoom > 0 && inputRoom > 0 && pool.sum(next, inputRoom) >= missing) {
        path[depth++] = next;
        missing -= pool.value(next);
        inputRoom -= pool.get(next).inputs();
        sizeRoom -= pool.get(next++).vsize();
        if (missing <= 0 && inputRoom >= 0 && sizeRoom >= 0) {
          return Optional.of(Selection.of(pool.pick(path, depth)).changeless());
        }
      } else if (depth == 0) {
        break;
      } else {
        int omitted = path[--depth];
        missing += pool.value(omitted);
        inputRoom += pool.get(omitted).inputs();
        sizeRoom += pool.get(omitted).vsize();
        // An equal coin in its place would only repeat the branch; equals come smallest size first.
        next = pool.firstAtMost(pool.value(omitted) - 1, omitted + 1);
      }
    }
    return Optional.empty();
  }
}
