package dev.coinpicker.algorithm;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.cost.Forecast;
import dev.coinpicker.internal.cost.Ranking;
import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.InputMix;
import dev.coinpicker.internal.search.MixSearch;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** Draws up a few contenders and keeps the one that costs least, now and later. */
final class Auto implements Algorithm {
  /** Consolidation never takes a wallet below this many candidates. */
  private static final int SMALL_POOL = 60;

  /** Fewer past payments than this do not tell a low rate from a usual one. */
  private static final int LEAST_HISTORY = 10;

  /** How many coins are tried as the only or the last input. */
  private static final int ALTERNATIVES = 20;

  /** Keeps the changeless search to small sets when inputs are as good as free. */
  private static final long LEAST_PRICE_PER_VB = 1_000;

  /** Changeless sets are found early or not at all, so a part of the budget is enough. */
  private static final int BUDGET_DIVISOR = 25;

  private final Goal goal;
  private final @Nullable FeeRate longTermRate;
  private final int maxConsolidation;
  private final long steps;

  Auto(Goal goal, @Nullable FeeRate longTermRate, int maxConsolidation, int budget) {
    checkArgument(maxConsolidation >= 0, "maxConsolidation cannot be negative");
    this.goal = goal;
    this.longTermRate = longTermRate;
    this.maxConsolidation = maxConsolidation;
    steps = Math.max(1, budget / BUDGET_DIVISOR);
  }

  @Override
  public Selection select(Problem problem) {
    MixSearch mixes = new MixSearch(problem);
    int poolSize = mixes.pool().size();
    long rate = problem.spend().feeRate().satPerKvB();
    int room = consolidationRoom(problem);
    long laterRate =
        longTermRate != null
            ? longTermRate.satPerKvB()
            : Forecast.lowRate(problem.spend(), poolSize);
    if (room <= 0) {
      // Or a large changeless set, whose inputs look free, would consolidate all the same.
      laterRate = Math.min(laterRate, rate / 2);
    }
    Forecast forecast = new Forecast(problem.spend(), mixes.pool(), laterRate);
    Ranking ranking =
        new Ranking(
            problem,
            forecast,
            Coin.valueOf(goal.linkPrice),
            Coin.valueOf(goal.changePrice),
            Primitive.HIGHEST_VALUE.select(problem));
    Budget budget = new Budget(steps);

    enterWithChange(ranking, problem, mixes, budget);
    enterChangeless(ranking, problem, mixes, forecast, budget);
    if (forecast.laterRate() > rate) {
      enterConsolidation(ranking, problem, room, forecast);
    }
    return ranking.best().finished(budget.sufficed());
  }

  private int consolidationRoom(Problem problem) {
    boolean knowsLowRates =
        longTermRate != null || problem.spend().history().size() >= LEAST_HISTORY;
    // A recipient who bears the fee should not pay for tidying the sender's wallet.
    return goal == Goal.PRIVACY || problem.recipientsPay() || !knowsLowRates
        ? 0
        : Math.min(maxConsolidation, problem.candidates().size() - SMALL_POOL);
  }

  /** The smallest inputs that leave change; varying the last of them varies the change. */
  private static void enterWithChange(
      Ranking ranking, Problem problem, MixSearch mixes, Budget budget) {
    long target = problem.targetWithChange();
    SortedCoins pool = mixes.pool();
    int room = problem.maxVsize() - problem.spend().changeVsize();
    Optional<InputMix> lightest = mixes.lightest(target, room, MixSearch.BY_SIZE, budget.share(2));
    if (lightest.isPresent()) {
      lightest.get().varyingLast(target, ALTERNATIVES).forEach(ranking::enter);
    }
    // A larger input, or a group, may leave better change or link fewer addresses.
    int smallest = pool.smallestAtLeast(target);
    for (int i = smallest; i >= 0 && i > smallest - ALTERNATIVES; i--) {
      ranking.enter(Selection.of(ImmutableList.of(pool.get(i))));
    }
  }

  private static void enterChangeless(
      Ranking ranking, Problem problem, MixSearch mixes, Forecast forecast, Budget budget) {
    long low = problem.target();
    long high = low + problem.maxExcess();
    SortedCoins pool = mixes.pool();
    int smallest = pool.smallestAtLeast(low);
    for (int i = smallest; i >= 0 && i > smallest - ALTERNATIVES && pool.value(i) <= high; i--) {
      ranking.enter(Selection.of(ImmutableList.of(pool.get(i))).changeless());
    }
    long price =
        Math.max(
            LEAST_PRICE_PER_VB,
            problem.spend().feeRate().satPerKvB()
                - forecast.laterRate()
                + ranking.linkPrice() / mixes.smallestVsize());
    mixes
        .cheapest(low, high, problem.maxVsize(), price, ranking.costToBeat(price), budget)
        .ifPresent(match -> ranking.enter(match.changeless()));
  }

  /** Adds coins that are cheaper to spend now than to keep. Small ones tie up least in change. */
  private static void enterConsolidation(
      Ranking ranking, Problem problem, int room, Forecast forecast) {
    Selection plain = ranking.best();
    List<Candidate> bargains = new ArrayList<>();
    int inputs = Math.min(room, problem.maxInputs() - plain.inputs());
    int vsize = problem.maxVsize() - problem.spend().changeVsize() - plain.vsize();
    for (Candidate coin : Lists.reverse(problem.candidates())) {
      if (inputs <= 0) {
        break;
      }
      if (coin.depth() > 0
          && coin.inputs() <= inputs
          && coin.vsize() <= vsize
          && ranking.costOfSpending(coin) < 0) {
        bargains.add(coin);
        inputs -= coin.inputs();
        vsize -= coin.vsize();
      }
    }
    Selection tidy = Selection.of(bargains);
    if (tidy.effectiveValue() < problem.targetWithChange()) {
      tidy = Selection.of(ImmutableSet.copyOf(Iterables.concat(plain.candidates(), bargains)));
    }
    int added = tidy.inputs() - plain.inputs();
    if (added > 0) {
      ranking.enter(
          tidy.consolidating(added)
              .note(
                  "consolidates "
                      + added
                      + " more inputs, since the rate is below "
                      + FeeRate.ofSatPerKvB(forecast.laterRate())));
    }
  }
}
