package dev.coinpicker.algorithm;

import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fills the slots of a {@link Shape}, depth first, so that the sum lands in a range. */
final class SubsetSum {
  private final Ladder[] ladder;

  /** For each slot, how many later slots draw from the same ladder. */
  private final int[] siblings;

  /** For each slot, the most that slots of later ladders can add. */
  private final long[] maxOfLaterLadders;

  /** For each slot, the least that all later slots can add. */
  private final long[] minOfLaterSlots;

  SubsetSum(List<Ladder> ladders, int[] counts) {
    int slot = 0;
    for (int count : counts) {
      slot += count;
    }
    ladder = new Ladder[slot];
    siblings = new int[slot];
    maxOfLaterLadders = new long[slot];
    minOfLaterSlots = new long[slot];
    long max = 0;
    long min = 0;
    for (int c = counts.length - 1; c >= 0; c--) {
      Ladder rungs = ladders.get(c);
      for (int later = 0; later < counts[c]; later++) {
        ladder[--slot] = rungs;
        siblings[slot] = later;
        maxOfLaterLadders[slot] = max;
        minOfLaterSlots[slot] = min + rungs.sumOfSmallest(later);
      }
      max += rungs.sum(0, counts[c]);
      min += rungs.sumOfSmallest(counts[c]);
    }
  }

  /** Returns the least sum found from low to high, stopping at one that is good enough. */
  Optional<Selection> search(long low, long high, long goodEnough, Budget budget) {
    int last = ladder.length - 1;
    int[] at = new int[ladder.length];
    int[] best = null;
    long ceiling = high;
    long sum = 0;
    int slot = 0;
    int from = 0;
    while (budget.spend(1)) {
      Ladder rungs = ladder[slot];
      if (slot == last) {
        // The last coin needs no branching: the smallest that suffices is the best.
        at[slot] = rungs.firstAtMost(low - sum - 1, from) - 1;
        long total = at[slot] >= from ? sum + rungs.value(at[slot]) : Long.MAX_VALUE;
        if (total <= ceiling) {
          best = at.clone();
          ceiling = total - 1;
          if (total <= goodEnough) {
            break;
          }
        }
      } else {
        // Skip coins that overshoot even beside the smallest partners...
        int i = rungs.firstAtMost(ceiling - sum - minOfLaterSlots[slot], from);
        // ...and give up once the largest partners fall short.
        if (i + siblings[slot] < rungs.size()
            && sum + rungs.sum(i, siblings[slot] + 1L) + maxOfLaterLadders[slot] >= low) {
          at[slot] = i;
          sum += rungs.value(i);
          from = siblings[slot++] > 0 ? i + 1 : 0;
          continue;
        }
      }
      if (slot-- == 0) {
        break;
      }
      long dropped = ladder[slot].value(at[slot]);
      sum -= dropped;
      // An equal coin in its place would only repeat the branch.
      from = ladder[slot].firstAtMost(dropped - 1, at[slot] + 1);
    }
    return best == null ? Optional.empty() : Optional.of(selection(best));
  }

  private Selection selection(int[] indexes) {
    List<Candidate> picked = new ArrayList<>(indexes.length);
    for (int slot = 0; slot < indexes.length; slot++) {
      picked.add(ladder[slot].get(indexes[slot]));
    }
    return Selection.of(picked);
  }
}
