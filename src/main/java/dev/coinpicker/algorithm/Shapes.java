package dev.coinpicker.algorithm;

import com.google.common.collect.Iterables;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Enumerates the {@link Shape}s that a pool allows. Inputs come in few sizes, and among coins of
 * one size only the values differ, which is why the survey's integer programs need no solver.
 */
final class Shapes {
  /** Ranks shapes, lower first. It must grow with both arguments and add up over candidates. */
  interface Weight {
    long of(int vsize, int inputs);
  }

  static final Weight BY_SIZE = (vsize, inputs) -> vsize;
  static final Weight BY_INPUTS_THEN_SIZE = (vsize, inputs) -> ((long) inputs << 24) + vsize;

  private final Ladder pool;
  private final List<Ladder> ladders = new ArrayList<>();
  private final int maxInputs;

  Shapes(Problem problem) {
    pool = new Ladder(problem);
    maxInputs = problem.maxInputs();
    // Largest size first: the last ladder's count is computed, and the smallest size has the most.
    Map<Long, BitSet> bySize = new TreeMap<>(Comparator.reverseOrder());
    long lastKey = -1;
    BitSet last = new BitSet();
    for (int i = 0; i < pool.size(); i++) {
      long key = ((long) problem.vsizeAt(i) << 32) + problem.inputsAt(i);
      if (key != lastKey) {
        last = bySize.computeIfAbsent(key, k -> new BitSet());
        lastKey = key;
      }
      last.set(i);
    }
    for (BitSet sameSize : bySize.values()) {
      ladders.add(bySize.size() == 1 ? pool : new Ladder(pool, sameSize));
    }
  }

  Ladder pool() {
    return pool;
  }

  int smallestVsize() {
    return ladders.get(ladders.size() - 1).get(0).vsize();
  }

  /** Returns the lightest shape found that can reach a value within a size. */
  Optional<Shape> lightest(long value, int maxVsize, Weight weight, Budget budget) {
    Walk walk = new Walk(value, Long.MAX_VALUE, maxVsize, weight, budget);
    walk.onlyLighter = true;
    walk.startWithLargestCoins();
    walk.visit(0, 0, 0, 0, 0);
    return Optional.ofNullable(Iterables.getLast(walk.found, null));
  }

  /** Returns the shapes within a size whose sums may land from low to high, smallest first. */
  List<Shape> within(long low, long high, int maxVsize, Budget budget) {
    Walk walk = new Walk(low, high, maxVsize, BY_SIZE, budget);
    walk.visit(0, 0, 0, 0, 0);
    walk.found.sort(Comparator.comparingInt(shape -> shape.vsize));
    return walk.found;
  }

  /**
   * Returns the selection found from low to high that costs least, counting its excess over low and
   * a price for each vB, provided that it costs less than a limit.
   */
  Optional<Selection> cheapest(
      long low, long high, int maxVsize, long pricePerVb, long limit, Budget budget) {
    Selection best = null;
    long bestCost = limit;
    int covered = 0;
    // Widen the size in stages: the small shapes usually settle it, and the large ones are legion.
    int stage = (pool.fewestReaching(low, 0) + 2) * smallestVsize();
    while (covered < maxVsize && covered * pricePerVb < bestCost && !budget.isSpent()) {
      stage = Math.min(stage, maxVsize);
      for (Shape shape : within(low, high, stage, budget)) {
        long fee = shape.vsize * pricePerVb;
        if (shape.vsize > covered && fee < bestCost) {
          long room = Math.min(high - low, bestCost - fee - 1);
          Optional<Selection> match = shape.least(low, low + room, budget.share(2));
          if (match.isPresent()) {
            best = match.get();
            bestCost = fee + best.effectiveValue() - low;
          }
        }
      }
      covered = stage;
      stage *= 2;
    }
    return Optional.ofNullable(best);
  }

  /** One enumeration. It recurses once per input size, never per coin. */
  private final class Walk {
    final long low;
    final long high;
    final int maxVsize;
    final Weight weight;
    final Budget budget;
    final int[] counts = new int[ladders.size()];
    final List<Shape> found = new ArrayList<>();
    boolean onlyLighter;
    long maxWeight = Long.MAX_VALUE;

    Walk(long low, long high, int maxVsize, Weight weight, Budget budget) {
      this.low = low;
      this.high = high;
      this.maxVsize = maxVsize;
      this.weight = weight;
      this.budget = budget;
    }

    /** Gives the search a bound to start from, and an answer should the budget end it early. */
    void startWithLargestCoins() {
      int count = pool.fewestReaching(low, 0);
      if (count > Math.min(pool.size(), maxInputs)) {
        return;
      }
      int vsize = 0;
      int inputs = 0;
      for (int c = 0, taken = 0; taken < count; c = (c + 1) % counts.length) {
        Ladder ladder = ladders.get(c);
        while (taken < count
            && counts[c] < ladder.size()
            && ladder.get(counts[c]) == pool.get(taken)) {
          counts[c]++;
          vsize += pool.get(taken).vsize();
          inputs += pool.get(taken++).inputs();
        }
      }
      if (fits(vsize, inputs)) {
        accept(vsize, inputs);
      }
    }

    void visit(int c, int vsize, int inputs, long maxValue, long minValue) {
      Ladder ladder = ladders.get(c);
      Candidate unit = ladder.get(0);
      boolean isLast = c == counts.length - 1;
      for (int n = isLast ? ladder.fewestReaching(low - maxValue, 0) : 0; n <= ladder.size(); n++) {
        int size = vsize + n * unit.vsize();
        int count = inputs + n * unit.inputs();
        long max = maxValue + ladder.sum(0, n);
        long min = minValue + ladder.sumOfSmallest(n);
        if (!fits(size, count) || min > high || !budget.spend(isLast ? counts.length : 1)) {
          return;
        }
        counts[c] = n;
        if (isLast) {
          accept(size, count);
          continue;
        }
        // No later ladder does better than the pool's largest coins at the smallest size.
        int more = pool.fewestReaching(low - max, 0);
        if (fits(size + more * smallestVsize(), count + more)) {
          visit(c + 1, size, count, max, min);
        }
      }
    }

    boolean fits(int vsize, int inputs) {
      return vsize <= maxVsize && inputs <= maxInputs && weight.of(vsize, inputs) <= maxWeight;
    }

    void accept(int vsize, int inputs) {
      found.add(new Shape(ladders, counts, vsize, inputs));
      if (onlyLighter) {
        maxWeight = weight.of(vsize, inputs) - 1;
      }
    }
  }
}
