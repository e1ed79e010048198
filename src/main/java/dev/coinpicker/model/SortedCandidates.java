package dev.coinpicker.model;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * Candidates in their one order, so that no pick depends on how a wallet happens to list its coins:
 * the largest first and, among equals, the smallest in size and then the oldest.
 *
 * <p>Those alike in all this go by outpoint. Outpoints are slow to reach and a search reads few
 * candidates, so each tie is broken only when one of its members is read.
 */
final class SortedCandidates extends AbstractList<Candidate> implements RandomAccess {
  private static final Comparator<Candidate> BY_MEASURES =
      (a, b) -> {
        int order = Long.compare(b.effectiveValue(), a.effectiveValue());
        order = order != 0 ? order : Integer.compare(a.vsize(), b.vsize());
        order = order != 0 ? order : Integer.compare(a.inputs(), b.inputs());
        return order != 0 ? order : Integer.compare(b.depth(), a.depth());
      };

  private static final Comparator<Candidate> BY_OUTPOINT =
      (a, b) -> {
        int order = a.first().txId().compareTo(b.first().txId());
        return order != 0 ? order : Integer.compare(a.first().index(), b.first().index());
      };

  private final Candidate[] unsorted;

  // The measures of the unsorted candidates. A large pool's objects would not stay in the cache.
  private final int[] valueHigh;
  private final int[] valueLow;
  private final int[] vsize;
  private final int[] inputs;

  /** Indexes into {@link #unsorted}, in order but for ties. */
  private final int[] order;

  /** Needs no lock: threads that race write the same immutable candidates to the same places. */
  private final @Nullable Candidate[] settled;

  SortedCandidates(Collection<Candidate> candidates) {
    unsorted = candidates.toArray(new Candidate[0]);
    int size = unsorted.length;
    valueHigh = new int[size];
    valueLow = new int[size];
    vsize = new int[size];
    inputs = new int[size];
    int[] youth = new int[size];
    for (int i = 0; i < size; i++) {
      Candidate candidate = unsorted[i];
      // Inverted, so that the largest comes first.
      valueHigh[i] = (int) (~candidate.effectiveValue() >>> Integer.SIZE);
      valueLow[i] = (int) ~candidate.effectiveValue();
      vsize[i] = candidate.vsize();
      inputs[i] = candidate.inputs();
      youth[i] = Integer.MAX_VALUE - candidate.depth();
    }
    order = RadixSort.order(valueHigh, valueLow, vsize, inputs, youth);
    settled = new Candidate[size];
  }

  @Override
  public int size() {
    return order.length;
  }

  @Override
  public Candidate get(int index) {
    Candidate known = settled[index];
    return known != null ? known : settle(index);
  }

  long effectiveValue(int index) {
    int row = order[index];
    return ~(((long) valueHigh[row] << Integer.SIZE) | Integer.toUnsignedLong(valueLow[row]));
  }

  int vsize(int index) {
    return vsize[order[index]];
  }

  int inputs(int index) {
    return inputs[order[index]];
  }

  boolean has(Candidate candidate) {
    int index = Collections.binarySearch(this, candidate, BY_MEASURES.thenComparing(BY_OUTPOINT));
    return index >= 0 && (get(index).equals(candidate) || contains(candidate));
  }

  private Candidate settle(int index) {
    int from = index;
    while (from > 0 && BY_MEASURES.compare(like(from - 1), like(index)) == 0) {
      from--;
    }
    int to = index + 1;
    while (to < size() && BY_MEASURES.compare(like(to), like(index)) == 0) {
      to++;
    }
    Candidate[] tie = new Candidate[to - from];
    for (int i = from; i < to; i++) {
      tie[i - from] = like(i);
    }
    Arrays.sort(tie, BY_OUTPOINT);
    System.arraycopy(tie, 0, settled, from, tie.length);
    return tie[index - from];
  }

  /** Returns the candidate at an index, or one that ties with it. */
  private Candidate like(int index) {
    return unsorted[order[index]];
  }
}
