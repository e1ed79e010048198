package dev.coinpicker.algorithm;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.coinpicker.internal.cost.Fees;
import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.MixSearch;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;

/**
 * Problems 4 and 5: the cheapest changeless transaction or, failing that, the cheapest pair in
 * which the first one's change pays some upcoming payments without change.
 *
 * <p>Moving a coin from the second transaction to the first changes neither the total size nor the
 * excess. So the first takes all the coins, and the pair is one changeless search for a larger sum.
 */
final class KnapsackLeverage implements Algorithm {
  /** Each subset of the queue may use this fraction of the remaining steps. */
  private static final int SHARES = 16;

  private final Coin maxOverpayment;
  private final long steps;

  KnapsackLeverage(Coin maxOverpayment, long steps) {
    this.maxOverpayment = maxOverpayment;
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    Budget budget = new Budget(steps);
    MixSearch mixes = new MixSearch(problem);
    long target = problem.target();
    long excess = Math.min(problem.maxExcess(), maxOverpayment.value * 1000 + 999);
    Optional<Selection> result =
        mixes
            .cheapest(
                target,
                target + excess,
                problem.maxVsize(),
                problem.spend().feeRate().satPerKvB(),
                Long.MAX_VALUE,
                budget.share(2))
            .map(Selection::changeless);
    boolean canLeverage =
        !problem.spend().upcoming().isEmpty() && problem.spend().changeType().isPresent();
    if (!result.isPresent() && canLeverage) {
      result = cheapestPair(problem, mixes, budget);
    }
    String reason =
        "knapsack-leverage found no changeless set"
            + (canLeverage
                ? " and no pair"
                : ", and has no upcoming payment that its change could fund");
    return result
        .orElseGet(() -> new Myopic(steps).standIn(problem, reason))
        .finished(budget.sufficed());
  }

  private Optional<Selection> cheapestPair(Problem problem, MixSearch mixes, Budget budget) {
    Spend first = problem.spend();
    List<Payment> queue = first.upcoming();
    long rate = first.feeRate().satPerKvB();
    int maxVsize = problem.maxVsize() - first.changeVsize();
    Payment shortest = Collections.min(queue, Comparator.comparingInt(Payment::vsize));
    long leastInputFee =
        rate * mixes.smallestVsize() * mixes.pool().fewestReaching(problem.target(), 0);
    Selection best = null;
    long bestCost = Long.MAX_VALUE;
    for (int count = 1; count <= queue.size(); count++) {
      if (leastInputFee + rate * (first.changeInputVsize() + (long) count * shortest.vsize())
          >= bestCost) {
        break;
      }
      int[] subset = IntStream.range(0, count).toArray();
      do {
        if (!budget.spend(count + SHARES)) {
          return Optional.ofNullable(best);
        }
        List<Integer> positions = Ints.asList(subset);
        Spend second = first.followedBy(Lists.transform(positions, queue::get));
        long secondFee = 1000 * Fees.fromChange(second).value;
        long exact =
            problem.target() + problem.changeFee() + 1000 * second.amount().value + secondFee;
        long high =
            exact + 1000 * Math.min(second.costOfChange().value, maxOverpayment.value) + 999;
        long low = Math.max(exact, problem.targetWithChange());
        long fixedCost = secondFee + low - exact;
        Optional<Selection> match =
            mixes.cheapest(low, high, maxVsize, rate, bestCost - fixedCost, budget.share(SHARES));
        if (match.isPresent()) {
          best = match.get().then(positions, Selection.of(ImmutableList.of()).changeless(), true);
          bestCost = fixedCost + rate * best.vsize() + best.effectiveValue() - low;
        }
      } while (advance(subset, queue.size()));
    }
    return Optional.ofNullable(best);
  }

  /** Steps to the next subset of equal size, earlier payments first. */
  private static boolean advance(int[] subset, int queueLength) {
    int i = subset.length - 1;
    while (i >= 0 && subset[i] == queueLength - subset.length + i) {
      i--;
    }
    if (i < 0) {
      return false;
    }
    subset[i]++;
    for (int j = i + 1; j < subset.length; j++) {
      subset[j] = subset[j - 1] + 1;
    }
    return true;
  }
}
