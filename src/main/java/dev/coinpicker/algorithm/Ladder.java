package dev.coinpicker.algorithm;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Candidates by falling effective value, with the sums and look-ups that searches prune by. */
final class Ladder {
  private final List<Candidate> candidates;

  /** {@code sums[i]} is the effective value of the first {@code i} candidates. */
  private final long[] sums;

  Ladder(Problem problem) {
    candidates = problem.candidates();
    sums = new long[candidates.size() + 1];
    for (int i = 0; i < candidates.size(); i++) {
      sums[i + 1] = sums[i] + problem.effectiveValueAt(i);
    }
  }

  /** Takes some rungs of another ladder, without another visit to each candidate. */
  Ladder(Ladder whole, BitSet rungs) {
    int[] indexes = rungs.stream().toArray();
    candidates = Lists.transform(Ints.asList(indexes), whole::get);
    sums = new long[indexes.length + 1];
    for (int i = 0; i < indexes.length; i++) {
      sums[i + 1] = sums[i] + whole.value(indexes[i]);
    }
  }

  int size() {
    return sums.length - 1;
  }

  Candidate get(int index) {
    return candidates.get(index);
  }

  long value(int index) {
    return sums[index + 1] - sums[index];
  }

  /**
   * Returns the sum of {@code count} candidates starting at {@code from}, or of all that follow.
   */
  long sum(int from, long count) {
    return sums[(int) Math.min(size(), from + count)] - sums[from];
  }

  long sumOfSmallest(int count) {
    return sum(size() - count, count);
  }

  /** Returns the first index from {@code from} on whose value is at most the limit, or the size. */
  int firstAtMost(long limit, int from) {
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
  int smallestAtLeast(long value) {
    return firstAtMost(value - 1, 0) - 1;
  }

  /**
   * Returns the fewest candidates from {@code from} on that reach a value: more than remain if they
   * cannot.
   */
  int fewestReaching(long value, int from) {
    if (value <= 0) {
      return 0;
    }
    int found = Arrays.binarySearch(sums, from, sums.length, sums[from] + value);
    return (found >= 0 ? found : -found - 1) - from;
  }

  List<Candidate> pick(int[] indexes, int count) {
    List<Candidate> picked = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      picked.add(get(indexes[i]));
    }
    return picked;
  }
}
