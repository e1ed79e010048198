package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.MixSearch;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;

/** The smallest inputs that leave change, the aim of Bitcoin Core's algorithm of this name. */
final class CoinGrinder implements Algorithm {
  private final long steps;

  CoinGrinder(long steps) {
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    Budget budget = new Budget(steps);
    long target = problem.targetWithChange();
    return new MixSearch(problem)
        .lightest(
            target, problem.maxVsize() - problem.spend().changeVsize(), MixSearch.BY_SIZE, budget)
        .map(mix -> mix.justAbove(target))
        .orElseGet(() -> Primitive.standIn(problem, "coin-grinder found no set that leaves change"))
        .finished(budget.sufficed());
  }
}
