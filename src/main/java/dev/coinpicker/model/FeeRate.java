package dev.coinpicker.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** A price for block space, exact to 1 sat/kvB. {@link Units#parseFeeRate} reads one from text. */
public final class FeeRate implements Comparable<FeeRate> {
  /** No fee. */
  public static final FeeRate ZERO = new FeeRate(0);

  /**
   * One bitcoin per vB: keeps the fee of any transaction within a {@code long} of millisatoshis.
   */
  private static final long MAX_SAT_PER_KVB = 100_000_000_000L;

  private final long satPerKvB;

  private FeeRate(long satPerKvB) {
    this.satPerKvB = satPerKvB;
  }

  /** Returns the rate of so many satoshis per 1,000 virtual bytes, the unit bitcoinj uses. */
  public static FeeRate ofSatPerKvB(long satPerKvB) {
    checkArgument(
        satPerKvB >= 0 && satPerKvB <= MAX_SAT_PER_KVB,
        "a fee rate must be between 0 and 1 BTC/vB, not %s sat/kvB",
        satPerKvB);
    return new FeeRate(satPerKvB);
  }

  /** Returns the rate of so many satoshis per virtual byte. */
  public static FeeRate ofSatPerVb(long satPerVb) {
    return ofSatPerKvB(LongMath.saturatedMultiply(satPerVb, 1000));
  }

  /** Returns the rate, rounded down, that a fee gives a transaction of this size. */
  public static FeeRate of(Coin fee, int vsize) {
    return ofSatPerKvB(Math.min(MAX_SAT_PER_KVB, fee.value * 1000 / vsize));
  }

  /** Returns satoshis per 1,000 virtual bytes, which is also millisatoshis per virtual byte. */
  public long satPerKvB() {
    return satPerKvB;
  }

  /** Returns the fee for this size, rounded up. */
  public Coin fee(int vsize) {
    return Coin.valueOf((satPerKvB * vsize + 999) / 1000);
  }

  @Override
  public int compareTo(FeeRate other) {
    return Long.compare(satPerKvB, other.satPerKvB);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FeeRate && satPerKvB == ((FeeRate) other).satPerKvB;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(satPerKvB);
  }

  @Override
  public String toString() {
    return BigDecimal.valueOf(satPerKvB, 3).stripTrailingZeros().toPlainString() + " sat/vB";
  }
}
