package dev.coinpicker.algorithm;

import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.InputMix;
import dev.coinpicker.internal.search.MixSearch;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;

/**
 * Problems 2 and 3: find the smallest transaction, then the one within (1 + γ) of its size that
 * shrinks the pool most.
 */
final class Optimization implements Algorithm {
  private final BigDecimal gamma;
  private final Coin minChange;
  private final long steps;

  Optimization(BigDecimal gamma, Coin minChange, long steps) {
    this.gamma = gamma;
    this.minChange = minChange;
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    Budget budget = new Budget(steps);
    Search search = new Search(problem);
    return search
        .smallest(budget.share(2))
        .map(smallest -> search.mostInputs(smallest, budget))
        .orElseGet(
            () ->
                Primitive.standIn(problem, "optimization found no set that meets its constraints"))
        .finished(budget.sufficed());
  }

  private final class Search {
    final Problem problem;
    final MixSearch mixes;
    final int changeVsize;

    /** The least sum that leaves the minimum change. */
    final long withChange;

    /** The greatest sum that goes without change. */
    final long withoutChange;

    Search(Problem problem) {
      this.problem = problem;
      mixes = new MixSearch(problem);
      changeVsize = problem.spend().changeVsize();
      withChange =
          Math.max(
              problem.targetWithChange(),
              problem.target() + problem.changeFee() + minChange.value * 1000);
      withoutChange = Math.min(withChange - 1, problem.target() + problem.maxExcess());
    }

    Optional<Selection> smallest(Budget budget) {
      Optional<InputMix> lightest =
          mixes.lightest(withChange, problem.maxVsize() - changeVsize, MixSearch.BY_SIZE, budget);
      int toBeat = lightest.map(mix -> mix.vsize + changeVsize - 1).orElse(problem.maxVsize());
      for (InputMix mix : mixes.within(problem.target(), withoutChange, toBeat, budget.share(2))) {
        Optional<Selection> match = changeless(mix, budget);
        if (match.isPresent()) {
          return match;
        }
      }
      return lightest.map(mix -> mix.justAbove(withChange));
    }

    Selection mostInputs(Selection smallest, Budget budget) {
      int fixed =
          problem.spend().baseVsize() + problem.required().stream().mapToInt(Utxo::vsize).sum();
      int optimum = smallest.vsize() + (smallest.isChangeless() ? 0 : changeVsize);
      int slack = gamma.multiply(BigDecimal.valueOf((long) fixed + optimum)).intValue();
      int cap = Math.min(problem.maxVsize(), optimum + slack);

      List<InputMix> options = mixes.within(problem.target(), Long.MAX_VALUE, cap, budget.share(2));
      options.sort(Comparator.comparingInt(mix -> -mix.inputs));
      Selection best = smallest;
      for (InputMix mix : options) {
        if (mix.inputs <= shrinkage(best)) {
          break;
        }
        Optional<Selection> match = changeless(mix, budget);
        if (match.isPresent()) {
          return match.get();
        }
        if (mix.inputs - 1 > shrinkage(best)
            && mix.vsize + changeVsize <= cap
            && mix.maxValue() >= withChange) {
          best = mix.justAbove(withChange);
        }
      }
      return best;
    }

    int shrinkage(Selection selection) {
      return selection.inputs() - (selection.isChangeless() ? 0 : 1);
    }

    Optional<Selection> changeless(InputMix mix, Budget budget) {
      return mix.any(problem.target(), withoutChange, budget.share(2)).map(Selection::changeless);
    }
  }
}
