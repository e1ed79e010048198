package dev.coinpicker.internal.search;

import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fills the slots of a {@link InputMix}, depth first, so that the sum lands in a range. */
final class SubsetSum {
  private final SortedCoins[] sizeClass;

  /** For each slot, how many later slots draw from the same size class. */
  private final int[] siblings;

  /** For each slot, the most that slots of later size classes can add. */
  private final long[] maxOfLaterClasses;

  /** For each slot, the least that all later slots can add. */
  private final long[] minOfLaterSlots;

  SubsetSum(List<SortedCoins> sizeClasses, int[] counts) {
    int slot = 0;
    for (int count : counts) {
      slot += count;
    }
    sizeClass = new SortedCoins[slot];
    siblings = new int[slot];
    maxOfLaterClasses = new long[slot];
    minOfLaterSlots = new long[slot];
    long max = 0;
    long min = 0;
    for (int c = counts.length - 1; c >= 0; c--) {
      SortedCoins members = sizeClasses.get(c);
      for (int later = 0; later < counts[c]; later++) {
        sizeClass[--slot] = members;
        siblings[slot] = later;
        maxOfLaterClasses[slot] = max;
        minOfLaterSlots[slot] = min + members.sumOfSmallest(later);
      }
      max += members.sum(0, counts[c]);
      min += members.sumOfSmallest(counts[c]);
    }
  }

  /** Returns the least sum found from low to high, stopping at one that is good enough. */
  Optional<Selection> search(long low, long high, long goodEnough, Budget budget) {
    int last = sizeClass.length - 1;
    int[] at = new int[sizeClass.length];
    int[] best = null;
    long ceiling = high;
    long sum = 0;
    int slot = 0;
    int from = 0;
    while (budget.spend(1)) {
      SortedCoins members = sizeClass[slot];
      if (slot == last) {
        // The last coin needs no branching: the smallest that suffices is the best.
        at[slot] = members.firstAtMost(low - sum - 1, from) - 1;
        long total = at[slot] >= from ? sum + members.value(at[slot]) : Long.MAX_VALUE;
        if (total <= ceiling) {
          best = at.clone();
          ceiling = total - 1;
          if (total <= goodEnough) {
            break;
          }
        }
      } else {
        // Skip coins that overshoot even beside the smallest partners...
        int i = members.firstAtMost(ceiling - sum - minOfLaterSlots[slot], from);
        // ...and give up once the largest partners fall short.
        if (i + siblings[slot] < members.size()
            && sum + members.sum(i, siblings[slot] + 1L) + maxOfLaterClasses[slot] >= low) {
          at[slot] = i;
          sum += members.value(i);
          from = siblings[slot++] > 0 ? i + 1 : 0;
          continue;
        }
      }
      if (slot-- == 0) {
        break;
      }
      long dropped = sizeClass[slot].value(at[slot]);
      sum -= dropped;
      // An equal coin in its place would only repeat the branch.
      from = sizeClass[slot].firstAtMost(dropped - 1, at[slot] + 1);
    }
    return best == null ? Optional.empty() : Optional.of(selection(best));
  }

  private Selection selection(int[] indexes) {
    List<Candidate> picked = new ArrayList<>(indexes.length);
    for (int slot = 0; slot < indexes.length; slot++) {
      picked.add(sizeClass[slot].get(indexes[slot]));
    }
    return Selection.of(picked);
  }
}
