package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.MixSearch;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;

/** Problem 6: the fewest inputs. Among those it takes the smallest size, then little surplus. */
final class Myopic implements Algorithm {
  private final long steps;

  Myopic(long steps) {
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    Budget budget = new Budget(steps);
    return new MixSearch(problem)
        .lightest(problem.target(), problem.maxVsize(), MixSearch.BY_INPUTS_THEN_SIZE, budget)
        .map(mix -> mix.justAbove(problem.target()))
        .orElseGet(() -> Primitive.standIn(problem, "myopic found no set within the limits"))
        .finished(budget.sufficed());
  }

  /** Selects for a look-ahead algorithm that cannot do its own work. */
  Selection standIn(Problem problem, String reason) {
    return select(problem).by("myopic").note(reason);
  }
}
