package dev.coinpicker.internal.search;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fewest candidates that pay two targets, where candidates with the same owner key never
 * serve both.
 *
 * <p>While both sides are short, the largest remaining candidate is always used: a side that took a
 * smaller one could swap. So the search branches only on which side gets each new key.
 */
public final class PartitionSearch {
  private final SortedCoins pool;
  private final Function<Candidate, Object> key;
  private final int maxPerSide;
  private final long[] missing;
  private final int[] counts = new int[2];
  private final Map<Object, Integer> sideOfKey = new HashMap<>();

  /**
   * For each of the largest candidates: its side, and whether it claimed its key or may yet switch.
   */
  private final int[] side;

  private final BitSet claimed = new BitSet();
  private final BitSet maySwitch = new BitSet();
  private @Nullable List<List<Candidate>> best;
  private int bestCount = Integer.MAX_VALUE;

  private PartitionSearch(
      SortedCoins pool, Problem problem, long secondTarget, Function<Candidate, Object> key) {
    this.pool = pool;
    this.key = key;
    maxPerSide = problem.maxInputs();
    missing = new long[] {problem.target(), Math.max(1, secondTarget)};
    side = new int[pool.size()];
  }

  public static PartitionSearch byCoin(SortedCoins pool, Problem problem, long secondTarget) {
    return new PartitionSearch(pool, problem, secondTarget, candidate -> candidate);
  }

  public static PartitionSearch byAddress(SortedCoins pool, Problem problem, long secondTarget) {
    PartitionSearch split = new PartitionSearch(pool, problem, secondTarget, Candidate::address);
    problem.required().forEach(coin -> split.sideOfKey.put(coin.address(), 0));
    return split;
  }

  /** Returns the candidates of the first and of the second side. */
  public Optional<List<List<Candidate>>> search(Budget budget) {
    int depth = 0;
    while (depth >= 0 && budget.spend(1)) {
      if (!canImprove(depth)) {
        depth = backtrack(depth);
      } else if (missing[0] <= 0 || missing[1] <= 0) {
        complete(depth, missing[0] > 0 ? 0 : 1, budget);
        depth = backtrack(depth);
      } else {
        Integer forced = sideOfKey.get(key.apply(pool.get(depth)));
        claimed.set(depth, forced == null);
        maySwitch.set(depth, forced == null);
        assign(depth++, forced != null ? forced : missing[0] >= missing[1] ? 0 : 1);
      }
    }
    return Optional.ofNullable(best);
  }

  private boolean canImprove(int depth) {
    int first = pool.fewestReaching(missing[0], depth);
    int second = pool.fewestReaching(missing[1], depth);
    int both = pool.fewestReaching(Math.max(0, missing[0]) + Math.max(0, missing[1]), depth);
    int atLeast = depth + Math.max(both, first + second);
    return atLeast <= pool.size()
        && atLeast < bestCount
        && counts[0] + first <= maxPerSide
        && counts[1] + second <= maxPerSide;
  }

  private void assign(int index, int to) {
    side[index] = to;
    counts[to]++;
    missing[to] -= pool.value(index);
    sideOfKey.put(key.apply(pool.get(index)), to);
  }

  /** Undoes choices up to the last one that can switch sides; returns the new depth, or -1. */
  private int backtrack(int depth) {
    for (int i = depth - 1; i >= 0; i--) {
      counts[side[i]]--;
      missing[side[i]] += pool.value(i);
      if (maySwitch.get(i)) {
        maySwitch.clear(i);
        assign(i, 1 - side[i]);
        return i + 1;
      }
      if (claimed.get(i)) {
        sideOfKey.remove(key.apply(pool.get(i)));
      }
    }
    return -1;
  }

  /** With one side paid, the other takes the largest candidates that it may. */
  private void complete(int depth, int open, Budget budget) {
    List<Candidate> rest = new ArrayList<>();
    long left = missing[open];
    for (int i = depth; left > 0; i++) {
      if (i == pool.size()
          || depth + rest.size() + 1 >= bestCount
          || counts[open] + rest.size() >= maxPerSide
          || !budget.spend(1)) {
        return;
      }
      if (sideOfKey.getOrDefault(key.apply(pool.get(i)), open) == open) {
        rest.add(pool.get(i));
        left -= pool.value(i);
      }
    }
    List<List<Candidate>> sides = ImmutableList.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < depth; i++) {
      sides.get(side[i]).add(pool.get(i));
    }
    sides.get(open).addAll(rest);
    best = sides;
    bestCount = depth + rest.size();
  }
}
