package dev.coinpicker.internal.search;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.primitives.ImmutableIntArray;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;

/**
 * Enumerates the {@link InputMix}s that a pool allows. Inputs come in few sizes, and among coins of
 * one size only the values differ, which is why the survey's integer programs need no solver.
 */
public final class MixSearch {
  /** Ranks mixes, lower first. It must grow with both arguments and add up over candidates. */
  public interface Weight {
    long of(int vsize, int inputs);
  }

  public static final Weight BY_SIZE = (vsize, inputs) -> vsize;
  public static final Weight BY_INPUTS_THEN_SIZE = (vsize, inputs) -> ((long) inputs << 24) + vsize;

  private final SortedCoins pool;
  private final List<SortedCoins> sizeClasses = new ArrayList<>();
  private final Map<Long, Integer> classBySize = new HashMap<>();
  private final int maxInputs;

  public MixSearch(Problem problem) {
    pool = new SortedCoins(problem);
    maxInputs = problem.maxInputs();
    // Largest size first: the last size class's count is computed, and the smallest size has the
    // most.
    Map<Long, ImmutableIntArray.Builder> bySize = new TreeMap<>(Comparator.reverseOrder());
    long lastKey = -1;
    ImmutableIntArray.Builder last = ImmutableIntArray.builder();
    for (int i = 0; i < pool.size(); i++) {
      long key = sizeKey(problem.vsizeAt(i), problem.inputsAt(i));
      if (key != lastKey) {
        last = bySize.computeIfAbsent(key, k -> ImmutableIntArray.builder());
        lastKey = key;
      }
      last.add(i);
    }
    bySize.forEach(
        (key, members) -> {
          classBySize.put(key, sizeClasses.size());
          sizeClasses.add(
              bySize.size() == 1 ? pool : new SortedCoins(pool, members.build().toArray()));
        });
  }

  private static long sizeKey(int vsize, int inputs) {
    return ((long) vsize << 32) + inputs;
  }

  public SortedCoins pool() {
    return pool;
  }

  public int smallestVsize() {
    return sizeClasses.get(sizeClasses.size() - 1).get(0).vsize();
  }

  /** Returns the lightest mix found that can reach a value within a size. */
  public Optional<InputMix> lightest(long value, int maxVsize, Weight weight, Budget budget) {
    Walk walk = new Walk(value, Long.MAX_VALUE, maxVsize, weight, budget);
    walk.onlyLighter = true;
    walk.startWithLargestCoins();
    walk.startWithDensestCoins();
    walk.visit(0, 0, 0, 0, 0);
    return Optional.ofNullable(Iterables.getLast(walk.found, null));
  }

  /** Returns the mixes within a size whose sums may land from low to high, smallest first. */
  public List<InputMix> within(long low, long high, int maxVsize, Budget budget) {
    Walk walk = new Walk(low, high, maxVsize, BY_SIZE, budget);
    walk.visit(0, 0, 0, 0, 0);
    walk.found.sort(Comparator.comparingInt(mix -> mix.vsize));
    return walk.found;
  }

  /**
   * Returns the selection found from low to high that costs least, counting its excess over low and
   * a price for each vB, provided that it costs less than a limit.
   */
  public Optional<Selection> cheapest(
      long low, long high, int maxVsize, long pricePerVb, long limit, Budget budget) {
    Selection best = null;
    long bestCost = limit;
    int covered = 0;
    // Widen the size in stages: the small mixes usually settle it, and the large ones are legion.
    int stage = (pool.fewestReaching(low, 0) + 2) * smallestVsize();
    while (covered < maxVsize && covered * pricePerVb < bestCost && !budget.isSpent()) {
      stage = Math.min(stage, maxVsize);
      for (InputMix mix : within(low, high, stage, budget)) {
        long fee = mix.vsize * pricePerVb;
        if (mix.vsize > covered && fee < bestCost) {
          long room = Math.min(high - low, bestCost - fee - 1);
          Optional<Selection> match = mix.least(low, low + room, budget.share(2));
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

  /** One enumeration. It recurses once per input size in a mix, never per coin. */
  private final class Walk {
    final long low;
    final long high;
    final int maxVsize;
    final Weight weight;
    final Budget budget;
    final int[] counts = new int[sizeClasses.size()];
    final List<InputMix> found = new ArrayList<>();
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
      for (int i = 0; i < count; i++) {
        Candidate coin = pool.get(i);
        counts[requireNonNull(classBySize.get(sizeKey(coin.vsize(), coin.inputs())))]++;
        vsize += coin.vsize();
        inputs += coin.inputs();
      }
      if (fits(vsize, inputs)) {
        accept(vsize, inputs);
      }
      Arrays.fill(counts, 0);
    }

    /** Most value per weight first comes within one candidate of the optimum, without a search. */
    void startWithDensestCoins() {
      PriorityQueue<Integer> next =
          new PriorityQueue<>(
              Comparator.<Integer>comparingDouble(c -> -density(c)).thenComparingInt(c -> -c));
      for (int c = 0; c < counts.length; c++) {
        next.add(c);
      }
      long value = 0;
      int vsize = 0;
      int inputs = 0;
      while (value < low && !next.isEmpty() && fits(vsize, inputs)) {
        int c = next.remove();
        Candidate coin = sizeClasses.get(c).get(counts[c]++);
        value += coin.effectiveValue();
        vsize += coin.vsize();
        inputs += coin.inputs();
        if (counts[c] < sizeClasses.get(c).size()) {
          next.add(c);
        }
      }
      if (value >= low && fits(vsize, inputs)) {
        accept(vsize, inputs);
      }
      Arrays.fill(counts, 0);
    }

    /** Returns the value per weight of the next coin of a size class. */
    double density(int c) {
      Candidate unit = sizeClasses.get(c).get(0);
      return (double) sizeClasses.get(c).value(counts[c]) / weight.of(unit.vsize(), unit.inputs());
    }

    /** Adds coins of the size classes from {@code first} on, the smallest sizes first. */
    void visit(int first, int vsize, int inputs, long maxValue, long minValue) {
      int last = counts.length - 1;
      for (int c = last; c >= first && (c == last || budget.spend(1)); c--) {
        SortedCoins sizeClass = sizeClasses.get(c);
        Candidate unit = sizeClass.get(0);
        for (int n = c == last ? sizeClass.fewestReaching(low - maxValue, 0) : 1;
            n <= sizeClass.size();
            n++) {
          int size = vsize + n * unit.vsize();
          int count = inputs + n * unit.inputs();
          long max = maxValue + sizeClass.sum(0, n);
          long min = minValue + sizeClass.sumOfSmallest(n);
          if (!fits(size, count) || min > high || !budget.spend(c == last ? counts.length : 1)) {
            break;
          }
          counts[c] = n;
          if (c == last) {
            accept(size, count);
            continue;
          }
          // No later size class does better than the pool's largest coins at the smallest size.
          int more = pool.fewestReaching(low - max, 0);
          if (fits(size + more * smallestVsize(), count + more)) {
            visit(c + 1, size, count, max, min);
          }
        }
        counts[c] = 0;
      }
    }

    boolean fits(int vsize, int inputs) {
      return vsize <= maxVsize && inputs <= maxInputs && weight.of(vsize, inputs) <= maxWeight;
    }

    void accept(int vsize, int inputs) {
      found.add(new InputMix(sizeClasses, counts, vsize, inputs));
      if (onlyLighter) {
        maxWeight = weight.of(vsize, inputs) - 1;
      }
    }
  }
}
