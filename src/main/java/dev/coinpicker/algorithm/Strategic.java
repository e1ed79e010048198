package dev.coinpicker.algorithm;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.cost.Fees;
import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.PartitionSearch;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Algorithm;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;

/**
 * Problem 7: plans this payment and the next for the least (1 - λ) × inputs + λ × linked. Two
 * transactions are linked when they spend from one address, or the second spends the first's
 * change.
 */
final class Strategic implements Algorithm {
  private static final ImmutableList<Integer> NEXT_PAYMENT = ImmutableList.of(0);

  private final BigDecimal lambda;
  private final long steps;

  Strategic(BigDecimal lambda, long steps) {
    this.lambda = lambda;
    this.steps = steps;
  }

  @Override
  public Selection select(Problem problem) {
    Spend first = problem.spend();
    if (first.upcoming().isEmpty()) {
      return new Myopic(steps).standIn(problem, "strategic has no upcoming payment to plan for");
    }
    Spend second = first.followedBy(first.upcoming().subList(0, 1));
    Budget budget = new Budget(steps);
    SortedCoins pool = new SortedCoins(problem);
    long secondTarget =
        second.amount().value * 1000 + first.feeRate().satPerKvB() * second.baseVsize();

    // Unlinked first, so that it wins a tie.
    List<Pair> pairs = new ArrayList<>();
    PartitionSearch.byAddress(pool, problem, secondTarget)
        .search(budget.share(2))
        .ifPresent(sides -> pairs.add(new Pair(sides, false)));
    PartitionSearch.byCoin(pool, problem, secondTarget)
        .search(budget)
        .ifPresent(sides -> pairs.add(new Pair(sides, true)));
    throughChange(pool, problem, second).ifPresent(pairs::add);

    if (pairs.isEmpty()) {
      return new Myopic(steps)
          .standIn(problem, "strategic found no way to make both payments")
          .finished(budget.sufficed());
    }
    Pair best =
        Collections.min(
            pairs,
            Comparator.comparing(this::cost)
                .thenComparing(pair -> pair.linked)
                .thenComparingInt(pair -> pair.inputs));
    return best.selection
        .finished(budget.sufficed())
        .note(
            best.linked
                ? "the follow-up is linked to this payment"
                : "the follow-up is not linked to this payment");
  }

  /**
   * The fewest coins whose change pays the second payment alone; no split through change beats it.
   */
  private static Optional<Pair> throughChange(SortedCoins pool, Problem problem, Spend second) {
    Coin change = second.amount().add(Fees.fromChange(second));
    long target =
        Math.max(
            problem.targetWithChange(),
            problem.target() + problem.changeFee() + change.value * 1000);
    int count = pool.fewestReaching(target, 0);
    if (!second.changeType().isPresent() || count > Math.min(pool.size(), problem.maxInputs())) {
      return Optional.empty();
    }
    int[] indexes = IntStream.range(0, count).toArray();
    indexes[count - 1] = pool.smallestAtLeast(target - pool.sum(0, count - 1L));
    Selection selection =
        Selection.of(pool.pick(indexes, count))
            .then(NEXT_PAYMENT, Selection.of(ImmutableList.of()), true);
    return Optional.of(new Pair(selection, count + 1, true));
  }

  private BigDecimal cost(Pair pair) {
    return BigDecimal.ONE
        .subtract(lambda)
        .multiply(BigDecimal.valueOf(pair.inputs))
        .add(pair.linked ? lambda : BigDecimal.ZERO);
  }

  private static final class Pair {
    final Selection selection;
    final int inputs;
    final boolean linked;

    Pair(Selection selection, int inputs, boolean linked) {
      this.selection = selection;
      this.inputs = inputs;
      this.linked = linked;
    }

    Pair(List<List<Candidate>> sides, boolean linked) {
      this(
          Selection.of(sides.get(0)).then(NEXT_PAYMENT, Selection.of(sides.get(1)), false),
          sides.get(0).size() + sides.get(1).size(),
          linked);
    }
  }
}
