package dev.coinpicker.algorithm;

import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How many candidates to take of each size. A shape fixes a transaction's size and fee; what
 * remains is a subset sum with a known number of terms, which prunes well.
 */
final class Shape {
  /** Enough to trim a selection's surplus; the shape has already settled the fee. */
  private static final int TRIM_STEPS = 500;

  private final List<Ladder> ladders;
  private final int[] counts;
  final int vsize;
  final int inputs;

  Shape(List<Ladder> ladders, int[] counts, int vsize, int inputs) {
    this.ladders = ladders;
    this.counts = counts.clone();
    this.vsize = vsize;
    this.inputs = inputs;
  }

  /** Returns the most valuable selection of this shape. */
  Selection largest() {
    List<Candidate> picked = new ArrayList<>();
    for (int c = 0; c < counts.length; c++) {
      for (int i = 0; i < counts[c]; i++) {
        picked.add(ladders.get(c).get(i));
      }
    }
    return Selection.of(picked);
  }

  long maxValue() {
    long sum = 0;
    for (int c = 0; c < counts.length; c++) {
      sum += ladders.get(c).sum(0, counts[c]);
    }
    return sum;
  }

  /**
   * Returns a selection not far above a value that the shape can reach, sparing the large coins.
   */
  Selection justAbove(long low) {
    Selection largest = largest();
    return least(low, largest.effectiveValue(), new Budget(TRIM_STEPS + 2L * inputs))
        .orElse(largest);
  }

  /**
   * Returns up to so many selections that reach a value: the most valuable one, with its last coin
   * replaced by each of the smallest that suffice.
   */
  List<Selection> varyingLast(long low, int limit) {
    int c = counts.length - 1;
    while (counts[c] == 0) {
      c--;
    }
    Ladder ladder = ladders.get(c);
    int last = counts[c] - 1;
    int smallest = ladder.smallestAtLeast(low - maxValue() + ladder.value(last));
    List<Candidate> picked = new ArrayList<>(largest().candidates());
    List<Selection> selections = new ArrayList<>();
    for (int i = smallest; i >= last && i > smallest - limit; i--) {
      picked.set(picked.size() - 1, ladder.get(i));
      selections.add(Selection.of(picked));
    }
    return selections;
  }

  /** Returns the first selection found that is worth from low to high. */
  Optional<Selection> any(long low, long high, Budget budget) {
    return new SubsetSum(ladders, counts).search(low, high, high, budget);
  }

  /** Returns the least valuable selection found that is worth from low to high. */
  Optional<Selection> least(long low, long high, Budget budget) {
    // Selections of one shape differ by whole satoshis, so less than one above low is the optimum.
    return new SubsetSum(ladders, counts).search(low, high, low + 999, budget);
  }
}
