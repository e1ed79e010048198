package dev.coinpicker.model;

import java.util.Arrays;

/** Orders the rows of a table of unsigned numbers, in linear time. */
final class RadixSort {
  /** Wider digits would need more counters than the processor's first cache holds. */
  private static final int MAX_DIGIT_BITS = 11;

  private int[] order;
  private int[] spare;

  /** For each digit, where the next row that has it goes. */
  private final int[] next;

  private RadixSort(int rows) {
    order = new int[rows];
    spare = new int[rows];
    Arrays.setAll(order, row -> row);
    next = new int[Math.min(1 << MAX_DIGIT_BITS, 2 * Integer.highestOneBit(rows))];
  }

  /**
   * Returns the rows in rising order of the first column, among equals of the second, and so on.
   */
  static int[] order(int[]... columns) {
    RadixSort sort = new RadixSort(columns[0].length);
    // Each pass is stable, so the last one decides most.
    for (int c = columns.length - 1; c >= 0; c--) {
      sort.by(columns[c]);
    }
    return sort.order;
  }

  private void by(int[] column) {
    // Bits in which all rows agree need no pass.
    int differing = 0;
    for (int entry : column) {
      differing |= entry ^ column[0];
    }
    while (differing != 0) {
      int shift = Integer.numberOfTrailingZeros(differing);
      byDigit(column, shift);
      differing &= ~((next.length - 1) << shift);
    }
  }

  private void byDigit(int[] column, int shift) {
    int mask = next.length - 1;
    Arrays.fill(next, 0);
    for (int entry : column) {
      next[(entry >>> shift) & mask]++;
    }
    for (int digit = 0, start = 0; digit <= mask; digit++) {
      int count = next[digit];
      next[digit] = start;
      start += count;
    }
    int[] sorted = spare;
    for (int row : order) {
      sorted[next[(column[row] >>> shift) & mask]++] = row;
    }
    spare = order;
    order = sorted;
  }
}
