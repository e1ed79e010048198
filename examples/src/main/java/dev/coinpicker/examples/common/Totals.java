package dev.coinpicker.examples.common;

import com.google.common.math.LongMath;

/** Holds a file's total rows to the sum of the rows above them. */
public final class Totals {
  private long sum;
  private long subtotal;
  private long count;

  public void add(long satoshis) {
    sum = LongMath.saturatedAdd(sum, satoshis);
    subtotal = LongMath.saturatedAdd(subtotal, satoshis);
    count++;
  }

  /** Tells a total by its number, since its label may be in any language. */
  public boolean isSum(long stated) {
    return count > 1 && stated == sum;
  }

  public boolean isMean(long stated, long tolerance) {
    return count > 1 && Math.abs(stated - sum / count) <= tolerance;
  }

  /** A total covers all rows so far, or those since the previous total. */
  public void check(Row row, long stated) {
    row.check(
        stated == sum || stated == subtotal,
        "the total row says %d sat, but the rows above add up to %d sat",
        stated,
        sum);
    subtotal = 0;
  }
}
