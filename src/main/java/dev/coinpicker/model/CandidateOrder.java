package dev.coinpicker.model;

import com.google.common.collect.ImmutableList;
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
    return ImmutableList.sortedCopyOf(LARGEST_FIRST, candidates);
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
