package dev.coinpicker.model;

import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The one order of candidates, so that no pick depends on how a wallet happens to list its coins.
 */
final class CandidateOrder {
  private static final Comparator<Candidate> LARGEST_FIRST =
      (a, b) ->
          a.effectiveValue() != b.effectiveValue()
              ? Long.compare(b.effectiveValue(), a.effectiveValue())
              : breakTie(a, b);

  private CandidateOrder() {}

  static ImmutableList<Candidate> sort(Collection<Candidate> candidates) {
    Candidate[] unsorted = candidates.toArray(new Candidate[0]);
    // Sorting primitives is twice as fast, so each key packs a value's top bits above its position.
    int positionBits = Integer.SIZE - Integer.numberOfLeadingZeros(unsorted.length);
    long allBits = 0;
    for (Candidate candidate : unsorted) {
      allBits |= candidate.effectiveValue();
    }
    int dropped = Math.max(0, positionBits + 1 - Long.numberOfLeadingZeros(allBits));
    long[] keys = new long[unsorted.length];
    Arrays.setAll(keys, i -> (-(unsorted[i].effectiveValue() >> dropped) << positionBits) | i);
    Arrays.sort(keys);
    Candidate[] sorted = new Candidate[unsorted.length];
    int tiedFrom = 0;
    for (int i = 0; i < keys.length; i++) {
      sorted[i] = unsorted[(int) (keys[i] & ((1L << positionBits) - 1))];
      if (i + 1 == keys.length || keys[i + 1] >> positionBits != keys[i] >> positionBits) {
        if (i > tiedFrom) {
          Arrays.sort(sorted, tiedFrom, i + 1, LARGEST_FIRST);
        }
        tiedFrom = i + 1;
      }
    }
    return ImmutableList.copyOf(sorted);
  }

  static boolean contains(List<Candidate> sorted, Candidate candidate) {
    int index = Collections.binarySearch(sorted, candidate, LARGEST_FIRST);
    return index >= 0 && (sorted.get(index).equals(candidate) || sorted.contains(candidate));
  }

  private static int breakTie(Candidate a, Candidate b) {
    int order = Integer.compare(a.vsize(), b.vsize());
    if (order == 0) {
      order = Integer.compare(b.depth(), a.depth());
    }
    if (order == 0) {
      order = a.first().txId().compareTo(b.first().txId());
    }
    return order != 0 ? order : Integer.compare(a.first().index(), b.first().index());
  }
}
