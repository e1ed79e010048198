package dev.coinpicker.algorithm;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import dev.coinpicker.internal.cost.Fees;
import dev.coinpicker.internal.cost.Forecast;
import dev.coinpicker.internal.cost.History;
import dev.coinpicker.internal.cost.Ranking;
import dev.coinpicker.internal.cost.Scoring;
import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.InputMix;
import dev.coinpicker.internal.search.MixSearch;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** Draws up a few contenders and keeps the one that costs least, now and later. */
final class Auto implements Algorithm {
  /** Bounds all but consolidation where only a count is given. */
  private static final BigDecimal USUAL_SHARE = new BigDecimal("0.005");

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
  private final @Nullable BigDecimal share;
  private final int maxConsolidation;
  private final Coin minChange;
  private final long steps;

  Auto(
      Goal goal,
      @Nullable FeeRate longTermRate,
      @Nullable BigDecimal share,
      int maxConsolidation,
      Coin minChange,
      int budget) {
    checkArgument(maxConsolidation >= 0, "maxConsolidation cannot be negative");
    checkArgument(!minChange.isNegative(), "minChange cannot be negative");
    this.goal = goal;
    this.longTermRate = longTermRate;
    this.share = share;
    this.maxConsolidation = maxConsolidation;
    this.minChange = minChange;
    steps = Math.max(1, budget / BUDGET_DIVISOR);
  }

  @Override
  public Selection select(Problem problem) {
    return new Search(problem).run();
  }

  private final class Search {
    final Problem problem;
    final MixSearch mixes;
    final SortedCoins pool;
    final History history;
    final Fees fees;
    final Budget budget = new Budget(steps);
    final long rate;

    /** The least sum that leaves the minimum change. */
    final long withChange;

    /** The share of the payment, in satoshis. */
    final long allowance;

    /** The most inputs that consolidation may add; zero or less where it is ruled out. */
    final int room;

    final long laterRate;
    final Scoring scoring;

    Search(Problem problem) {
      this.problem = problem;
      mixes = new MixSearch(problem);
      pool = mixes.pool();
      history = new History(problem.spend());
      fees = new Fees(problem);
      rate = problem.spend().feeRate().satPerKvB();
      withChange =
          Math.max(
              problem.targetWithChange(),
              problem.target() + problem.changeFee() + minChange.value * 1000);
      allowance =
          (share == null ? USUAL_SHARE : share)
              .multiply(BigDecimal.valueOf(problem.spend().amount().value))
              .longValue();
      room = mayConsolidate() ? Math.min(maxConsolidation, pool.size() - SMALL_POOL) : 0;
      long lowRate =
          longTermRate != null ? longTermRate.satPerKvB() : Forecast.lowRate(history, pool);
      // Or a large changeless set, whose inputs look free, would consolidate all the same.
      laterRate = room > 0 ? lowRate : Math.min(lowRate, rate / 2);
      scoring =
          new Scoring(
              problem,
              new Forecast(problem.spend(), history, pool, laterRate),
              Coin.valueOf(goal.linkPrice),
              Coin.valueOf(goal.changePrice));
    }

    boolean mayConsolidate() {
      return goal != Goal.PRIVACY
          && (share == null || share.signum() > 0)
          && (longTermRate != null || history.size() >= LEAST_HISTORY)
          // A recipient who bears the fee should not pay for tidying the sender's wallet.
          && !problem.recipientsPay()
          // The coins would leave the wallet with the change.
          && problem.spend().changeType().isPresent();
    }

    Selection run() {
      Selection largest = Primitive.HIGHEST_VALUE.select(problem);
      Selection lightest =
          mixes
              .lightest(problem.target(), problem.maxVsize(), MixSearch.BY_SIZE, budget.share(4))
              .map(InputMix::largest)
              .orElse(largest);
      // No selection pays less, and the lightest pays at most the cost of change more.
      long floor = fees.bare(lightest);
      long plainCeiling = floor + problem.spend().costOfChange().value;
      long ceiling = Math.max(plainCeiling, floor + allowance);
      Ranking ranking = new Ranking(problem, scoring, withChange, ceiling, largest);
      ranking.enter(lightest);
      enterWithChange(ranking);
      enterSinglesWithoutChange(ranking);

      Selection plain = ranking.best();
      Optional<Selection> match = searchChangeless(ranking);
      if (laterRate <= rate) {
        match.ifPresent(ranking::enter);
      } else {
        // At a low rate, a set that costs more than change would is consolidation by another name.
        match.ifPresent(
            set -> {
              if (fees.of(set) <= plainCeiling || set.inputs() <= plain.inputs()) {
                ranking.enter(set);
              } else {
                enterAsConsolidation(ranking, set, plain);
              }
            });
        enterBargains(ranking, plain, ceiling);
      }
      Selection best = ranking.best().finished(budget.sufficed());
      return ranking.leavesSmallChange(best)
          ? best.note("no selection leaves the minimum change of " + minChange.value + " sat")
          : best;
    }

    /** The smallest inputs that leave change; varying the last of them varies the change. */
    void enterWithChange(Ranking ranking) {
      int vsize = problem.maxVsize() - problem.spend().changeVsize();
      mixes
          .lightest(withChange, vsize, MixSearch.BY_SIZE, budget.share(2))
          .ifPresent(mix -> mix.varyingLast(withChange, ALTERNATIVES).forEach(ranking::enter));
      // A larger input, or a group, may leave better change or link fewer addresses.
      int smallest = pool.smallestAtLeast(withChange);
      for (int i = smallest; i >= 0 && i > smallest - ALTERNATIVES; i--) {
        ranking.enter(Selection.of(ImmutableList.of(pool.get(i))));
      }
    }

    void enterSinglesWithoutChange(Ranking ranking) {
      long high = problem.target() + problem.maxExcess();
      int smallest = pool.smallestAtLeast(problem.target());
      for (int i = smallest; i >= 0 && i > smallest - ALTERNATIVES && pool.value(i) <= high; i--) {
        ranking.enter(Selection.of(ImmutableList.of(pool.get(i))).changeless());
      }
    }

    Optional<Selection> searchChangeless(Ranking ranking) {
      long price =
          Math.max(
              LEAST_PRICE_PER_VB, rate - laterRate + scoring.linkPrice() / mixes.smallestVsize());
      return mixes
          .cheapest(
              problem.target(),
              problem.target() + problem.maxExcess(),
              fees.vsizeWithin(ranking.feeToBeat()),
              price,
              ranking.costToBeat(price),
              budget)
          .map(Selection::changeless);
    }

    /** Adds as many bargains as the limits allow, or lets them pay alone if they can. */
    void enterBargains(Ranking ranking, Selection plain, long ceiling) {
      int vsize = problem.maxVsize() - problem.spend().changeVsize() - plain.vsize() - 2;
      if (share == null) {
        ranking.liftCeiling();
      } else {
        vsize =
            Math.min(vsize, fees.roomBeside(plain, Math.min(ceiling, fees.of(plain) + allowance)));
      }
      List<Candidate> bargains =
          bargains(Math.min(room, problem.maxInputs() - plain.inputs()), vsize);
      Selection tidy = Selection.of(bargains);
      if (tidy.effectiveValue() < withChange) {
        tidy = Selection.of(ImmutableSet.copyOf(Iterables.concat(plain.candidates(), bargains)));
      }
      enterAsConsolidation(ranking, tidy, plain);
    }

    /**
     * Returns coins that are cheaper to spend now than to keep. Large ones go first, since a later
     * payment would need them at whatever rate holds then. The very largest stay, so that a usual
     * payment need not wait for this one to confirm.
     */
    List<Candidate> bargains(int maxInputs, int maxVsize) {
      List<Candidate> bargains = new ArrayList<>();
      int smallestVsize = mixes.smallestVsize();
      int inputs = maxInputs;
      int vsize = maxVsize;
      int first = pool.fewestReaching(history.meanAmount(), 0);
      for (int i = first; i < pool.size() && inputs > 0 && vsize >= smallestVsize; i++) {
        // Sizes are quicker to read than candidates, and rule most of a large pool out.
        int size = problem.vsizeAt(i);
        if (size > vsize
            || problem.inputsAt(i) > inputs
            || (laterRate - rate) * size <= scoring.linkPrice()) {
          continue;
        }
        Candidate coin = pool.get(i);
        if (coin.depth() > 0 && scoring.costOfSpending(coin) < 0) {
          bargains.add(coin);
          inputs -= coin.inputs();
          vsize -= coin.vsize();
        }
      }
      return bargains;
    }

    void enterAsConsolidation(Ranking ranking, Selection tidy, Selection plain) {
      int added = tidy.inputs() - plain.inputs();
      long extraFee = Math.max(0, fees.of(tidy) - fees.of(plain));
      if (added > 0 && added <= room && (share == null || extraFee <= allowance)) {
        ranking.enter(
            tidy.consolidating(added, Coin.valueOf(extraFee))
                .note(
                    "consolidates "
                        + added
                        + " more inputs for "
                        + extraFee
                        + " sat, since the rate is below "
                        + FeeRate.ofSatPerKvB(laterRate)));
      }
    }
  }
}
