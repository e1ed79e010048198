package dev.coinpicker.internal.search;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Candidates by falling effective value, with the sums and look-ups that searches prune by. */
public final class SortedCoins {
  private final List<Candidate> candidates;

  /** {@code sums[i]} is the effective value of the first {@code i} candidates. */
  private final long[] sums;

  private final IntUnaryOperator vsizes;
  private int lightest = -1;

  public SortedCoins(Problem problem) {
    candidates = problem.candidates();
    vsizes = i -> problem.vsizeAt(i) / problem.inputsAt(i);
    sums = new long[candidates.size() + 1];
    for (int i = 0; i < candidates.size(); i++) {
      sums[i + 1] = sums[i] + problem.effectiveValueAt(i);
    }
  }

  /** Takes some members of a larger list, without another visit to each candidate. */
  SortedCoins(SortedCoins whole, int[] indexes) {
    candidates = Lists.transform(Ints.asList(indexes), whole::get);
    vsizes = i -> whole.vsizes.applyAsInt(indexes[i]);
    sums = new long[indexes.length + 1];
    for (int i = 0; i < indexes.length; i++) {
      sums[i + 1] = sums[i] + whole.value(indexes[i]);
    }
  }

  public int size() {
    return sums.length - 1;
  }

  public Candidate get(int index) {
    return candidates.get(index);
  }

  public List<Candidate> largest(int count) {
    return candidates.subList(0, count);
  }

  /** Returns a candidate whose inputs are of the smallest size. There must be one. */
  public Candidate lightest() {
    if (lightest < 0) {
      lightest = 0;
      for (int i = 1; i < size(); i++) {
        lightest = vsizes.applyAsInt(i) < vsizes.applyAsInt(lightest) ? i : lightest;
      }
    }
    return get(lightest);
  }

  public long value(int index) {
    return sums[index + 1] - sums[index];
  }

  /**
   * Returns the sum of {@code count} candidates starting at {@code from}, or of all that follow.
   */
  public long sum(int from, long count) {
    return sums[(int) Math.min(size(), from + count)] - sums[from];
  }

  long sumOfSmallest(int count) {
    return sum(size() - count, count);
  }

  /** Returns the first index from {@code from} on whose value is at most the limit, or the size. */
  public int firstAtMost(long limit, int from) {
    int low = from;
    int high = size();
    if (low < high && value(low) <= limit) {
      return low;
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (value(middle) <= limit) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Returns the index of the smallest candidate worth at least the value, or -1. */
  public int smallestAtLeast(long value) {
    return firstAtMost(value - 1, 0) - 1;
  }

  /**
   * Returns the fewest candidates from {@code from} on that reach a value: more than remain if they
   * cannot.
   */
  public int fewestReaching(long value, int from) {
    if (value <= 0) {
      return 0;
    }
    int found = Arrays.binarySearch(sums, from, sums.length, sums[from] + value);
    return (found >= 0 ? found : -found - 1) - from;
  }

  public List<Candidate> pick(int[] indexes, int count) {
    List<Candidate> picked = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      picked.add(get(indexes[i]));
    }
    return picked;
  }
}
