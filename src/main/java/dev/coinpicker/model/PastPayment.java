package dev.coinpicker.model;

import static java.util.Objects.requireNonNull;

import org.bitcoinj.base.Coin;

/** A payment that the wallet made earlier, for algorithms that learn from history. */
public final class PastPayment {
  private final Coin amount;
  private final FeeRate feeRate;

  private PastPayment(Coin amount, FeeRate feeRate) {
    this.amount = requireNonNull(amount);
    this.feeRate = requireNonNull(feeRate);
  }

  /** Returns a record of one transaction. */
  public static PastPayment of(Coin amount, FeeRate feeRate) {
    return new PastPayment(amount, feeRate);
  }

  /** Returns what the recipients got together. */
  public Coin amount() {
    return amount;
  }

  /** Returns the fee over the size that was paid for. */
  public FeeRate feeRate() {
    return feeRate;
  }
}
