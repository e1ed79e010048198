package dev.coinpicker.internal.search;

import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How many candidates to take of each size. A mix fixes a transaction's size and fee; what remains
 * is a subset sum with a known number of terms, which prunes well.
 */
public final class InputMix {
  /** Enough to trim a selection's surplus; the mix has already settled the fee. */
  private static final int TRIM_STEPS = 500;

  private final List<SortedCoins> sizeClasses;
  private final int[] counts;
  public final int vsize;
  public final int inputs;

  InputMix(List<SortedCoins> sizeClasses, int[] counts, int vsize, int inputs) {
    this.sizeClasses = sizeClasses;
    this.counts = counts.clone();
    this.vsize = vsize;
    this.inputs = inputs;
  }

  /** Returns the most valuable selection of this mix. */
  public Selection largest() {
    List<Candidate> picked = new ArrayList<>();
    for (int c = 0; c < counts.length; c++) {
      for (int i = 0; i < counts[c]; i++) {
        picked.add(sizeClasses.get(c).get(i));
      }
    }
    return Selection.of(picked);
  }

  public long maxValue() {
    long sum = 0;
    for (int c = 0; c < counts.length; c++) {
      sum += sizeClasses.get(c).sum(0, counts[c]);
    }
    return sum;
  }

  /** Returns a selection not far above a value that the mix can reach, sparing the large coins. */
  public Selection justAbove(long low) {
    Selection largest = largest();
    return least(low, largest.effectiveValue(), new Budget(TRIM_STEPS + 2L * inputs))
        .orElse(largest);
  }

  /**
   * Returns up to so many selections that reach a value: the most valuable one, with its last coin
   * replaced by each of the smallest that suffice.
   */
  public List<Selection> varyingLast(long low, int limit) {
    int c = counts.length - 1;
    while (counts[c] == 0) {
      c--;
    }
    SortedCoins sizeClass = sizeClasses.get(c);
    int last = counts[c] - 1;
    int smallest = sizeClass.smallestAtLeast(low - maxValue() + sizeClass.value(last));
    List<Candidate> picked = new ArrayList<>(largest().candidates());
    List<Selection> selections = new ArrayList<>();
    for (int i = smallest; i >= last && i > smallest - limit; i--) {
      picked.set(picked.size() - 1, sizeClass.get(i));
      selections.add(Selection.of(picked));
    }
    return selections;
  }

  /** Returns the first selection found that is worth from low to high. */
  public Optional<Selection> any(long low, long high, Budget budget) {
    return new SubsetSum(sizeClasses, counts).search(low, high, high, budget);
  }

  /** Returns the least valuable selection found that is worth from low to high. */
  Optional<Selection> least(long low, long high, Budget budget) {
    // Selections of one mix differ by whole satoshis, so less than one above low is the optimum.
    return new SubsetSum(sizeClasses, counts).search(low, high, low + 999, budget);
  }
}
