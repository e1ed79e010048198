package dev.coinpicker.algorithm;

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
    return new Shapes(problem)
        .lightest(
            target, problem.maxVsize() - problem.spend().changeVsize(), Shapes.BY_SIZE, budget)
        .map(shape -> shape.justAbove(target))
        .orElseGet(() -> InOrder.standIn(problem, "coin-grinder found no set that leaves change"))
        .finished(budget.sufficed());
  }
}
