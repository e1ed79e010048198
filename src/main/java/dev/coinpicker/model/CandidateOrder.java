package dev.coinpicker.model;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The one order of candidates, so that no pick depends on how a wallet happens to list its coins:
 * the largest first and, among equals, the smallest in size and then the oldest.
 */
final class CandidateOrder {
  private static final int DEPTH_BITS = 20;
  private static final int MAX_RANKED_DEPTH = (1 << DEPTH_BITS) - 1;
  private static final int MAX_RANKED_VSIZE = Integer.MAX_VALUE >> DEPTH_BITS;

  private static final Comparator<Candidate> LARGEST_FIRST =
      (a, b) -> {
        int order = Long.compare(b.effectiveValue(), a.effectiveValue());
        order = order != 0 ? order : Integer.compare(rank(a), rank(b));
        return order != 0 ? order : byOutPoint(a, b);
      };

  private final Candidate[] unsorted;
  private final Candidate[] sorted;

  /** Objects are slow to compare, so each key packs what is compared above a position. */
  private final long[] keys;

  private final int positionBits;

  private CandidateOrder(Collection<Candidate> candidates) {
    unsorted = candidates.toArray(new Candidate[0]);
    sorted = new Candidate[unsorted.length];
    keys = new long[unsorted.length];
    positionBits = Integer.SIZE - Integer.numberOfLeadingZeros(unsorted.length);
  }

  static ImmutableList<Candidate> sort(Collection<Candidate> candidates) {
    return new CandidateOrder(candidates).sort();
  }

  static boolean contains(List<Candidate> sorted, Candidate candidate) {
    int index = Collections.binarySearch(sorted, candidate, LARGEST_FIRST);
    return index >= 0 && (sorted.get(index).equals(candidate) || sorted.contains(candidate));
  }

  private static int byOutPoint(Candidate a, Candidate b) {
    int order = a.first().txId().compareTo(b.first().txId());
    return order != 0 ? order : Integer.compare(a.first().index(), b.first().index());
  }

  private static int rank(Candidate candidate) {
    int youth = MAX_RANKED_DEPTH - Ints.constrainToRange(candidate.depth(), 0, MAX_RANKED_DEPTH);
    return (Math.min(candidate.vsize(), MAX_RANKED_VSIZE) << DEPTH_BITS) | youth;
  }

  private ImmutableList<Candidate> sort() {
    int[] ranks = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      long value = unsorted[i].effectiveValue();
      if (Long.numberOfLeadingZeros(value) <= positionBits) {
        // Hundreds of bitcoin in one coin of a huge pool: too large to pack.
        return ImmutableList.sortedCopyOf(LARGEST_FIRST, Arrays.asList(unsorted));
      }
      keys[i] = (-value << positionBits) | i;
      ranks[i] = rank(unsorted[i]);
    }
    Arrays.sort(keys);
    for (int from = 0, to; from < keys.length; from = to) {
      to = endOfTie(from, keys.length);
      for (int i = from; to - from > 1 && i < to; i++) {
        keys[i] = ((long) ranks[position(i)] << positionBits) | position(i);
      }
      place(from, to);
    }
    return ImmutableList.copyOf(sorted);
  }

  /** Orders candidates of one value by their keys, and what still ties by comparison. */
  private void place(int from, int to) {
    if (to - from == 1) {
      sorted[from] = unsorted[position(from)];
      return;
    }
    Arrays.sort(keys, from, to);
    for (int start = from, end; start < to; start = end) {
      end = endOfTie(start, to);
      for (int i = start; i < end; i++) {
        sorted[i] = unsorted[position(i)];
      }
      Arrays.sort(sorted, start, end, CandidateOrder::byOutPoint);
    }
  }

  private int endOfTie(int from, int limit) {
    int end = from + 1;
    while (end < limit && keys[end] >> positionBits == keys[from] >> positionBits) {
      end++;
    }
    return end;
  }

  private int position(int index) {
    return (int) (keys[index] & ((1L << positionBits) - 1));
  }
}
