package dev.coinpicker;

import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.Wallet;

/**
 * Even the cheapest transaction found would pay more than the {@code max-fee} or {@code
 * max-fee-rate} setting allows.
 */
public final class FeeCapException extends Wallet.TransactionCompletionException {
  private static final long serialVersionUID = 1;

  private final long fee;
  private final long cap;

  FeeCapException(String message, Coin fee, Coin cap) {
    super(message);
    this.fee = fee.value;
    this.cap = cap.value;
  }

  /** Returns the fee that was needed. */
  public Coin fee() {
    return Coin.valueOf(fee);
  }

  /** Returns the most that a transaction of that size may pay. */
  public Coin cap() {
    return Coin.valueOf(cap);
  }
}
