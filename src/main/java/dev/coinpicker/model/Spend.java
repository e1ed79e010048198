package dev.coinpicker.model;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.VarInt;
import org.jspecify.annotations.Nullable;

/**
 * What one transaction has to do: the wallet-free counterpart of a {@code SendRequest}. Immutable;
 * each {@code with} method returns a copy.
 */
public final class Spend {
  /** The most past payments that are remembered. */
  public static final int HISTORY_LENGTH = 1000;

  /** Version, lock time, an input count below 253, and the SegWit marker rounded up. */
  private static final int HEADER_VSIZE = 10;

  private final ImmutableList<Payment> payments;
  private final FeeRate feeRate;
  private final Payment leastChange;
  private final @Nullable InputType changeType;
  private final ImmutableList<Payment> upcoming;
  private final ImmutableList<PastPayment> history;

  private Spend(
      List<Payment> payments,
      FeeRate feeRate,
      Payment leastChange,
      @Nullable InputType changeType,
      List<Payment> upcoming,
      List<PastPayment> history) {
    checkArgument(!payments.isEmpty(), "there is nothing to pay");
    this.payments = ImmutableList.copyOf(payments);
    this.feeRate = requireNonNull(feeRate);
    this.leastChange = leastChange;
    this.changeType = changeType;
    this.upcoming = ImmutableList.copyOf(upcoming);
    this.history = ImmutableList.copyOf(history);
    checkArgument(
        !amount().isGreaterThan(BitcoinNetwork.MAX_MONEY), "the payments exceed 21 million BTC");
  }

  /** Returns a spend with P2WPKH change, nothing upcoming and no history. */
  public static Spend of(List<Payment> payments, FeeRate feeRate) {
    byte[] p2wpkh = new byte[22];
    p2wpkh[1] = 20;
    Coin dustLimit = Payment.of(p2wpkh, Coin.ZERO).dustLimit();
    return new Spend(
        payments,
        feeRate,
        Payment.of(p2wpkh, dustLimit),
        InputType.P2WPKH,
        ImmutableList.of(),
        ImmutableList.of());
  }

  /**
   * Describes the change output.
   *
   * @param leastChange its script and the least amount it may hold, normally the dust limit
   * @param type how the wallet will spend it, or null if it leaves the wallet
   */
  public Spend withChange(Payment leastChange, @Nullable InputType type) {
    checkArgument(leastChange.amount().isPositive(), "the least change must be positive");
    return new Spend(payments, feeRate, leastChange, type, upcoming, history);
  }

  /** Makes later payments known, the next one first. */
  public Spend withUpcoming(List<Payment> upcoming) {
    return new Spend(payments, feeRate, leastChange, changeType, upcoming, history);
  }

  /** Makes past payments known, the oldest first. */
  public Spend withHistory(List<PastPayment> history) {
    int size = history.size();
    return new Spend(
        payments,
        feeRate,
        leastChange,
        changeType,
        upcoming,
        history.subList(Math.max(0, size - HISTORY_LENGTH), size));
  }

  /** Returns a spend of other payments at the same rate, with nothing upcoming. */
  public Spend followedBy(List<Payment> payments) {
    return new Spend(payments, feeRate, leastChange, changeType, ImmutableList.of(), history);
  }

  /** Returns the outputs other than change. */
  public List<Payment> payments() {
    return payments;
  }

  /** Returns the sum of the payments. */
  public Coin amount() {
    Coin sum = Coin.ZERO;
    for (Payment payment : payments) {
      sum = sum.add(payment.amount());
    }
    return sum;
  }

  /** Returns the rate to pay. */
  public FeeRate feeRate() {
    return feeRate;
  }

  /** Returns the smallest change output allowed. */
  public Payment leastChange() {
    return leastChange;
  }

  /** Returns how the wallet will spend the change, if it stays in the wallet. */
  public Optional<InputType> changeType() {
    return Optional.ofNullable(changeType);
  }

  /** Returns the known later payments, the next one first. */
  public List<Payment> upcoming() {
    return upcoming;
  }

  /** Returns the latest past payments, the oldest first. */
  public List<PastPayment> history() {
    return history;
  }

  /**
   * Returns the size of the transaction without inputs and change. It includes 1 vB for the SegWit
   * marker, which a transaction of legacy inputs does not pay for.
   */
  public int baseVsize() {
    int vsize = HEADER_VSIZE + VarInt.sizeOf(payments.size());
    for (Payment payment : payments) {
      vsize += payment.vsize();
    }
    return vsize;
  }

  /** Returns the size that a change output adds. */
  public int changeVsize() {
    return leastChange.vsize()
        + VarInt.sizeOf(payments.size() + 1L)
        - VarInt.sizeOf(payments.size());
  }

  /** Returns the size of the input that will one day spend the change. */
  public int changeInputVsize() {
    return (changeType == null ? InputType.P2WPKH : changeType).vsize();
  }

  /**
   * Returns the most that a changeless transaction may pay above its rate: the fee for a change
   * output, plus the fee for spending it or, if that is more, the largest amount that is still
   * dust.
   */
  public Coin costOfChange() {
    long worthless =
        Math.max(feeRate.fee(changeInputVsize()).value, leastChange.amount().value - 1);
    return feeRate.fee(changeVsize()).add(Coin.valueOf(worthless));
  }
}
