package dev.coinpicker;

import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.Wallet;

/** The wallet has the money, but in more coins than one transaction may spend. */
public final class TooLargeException extends Wallet.ExceededMaxTransactionSize {
  private static final long serialVersionUID = 1;

  private final String limit;
  private final long maxSendable;

  TooLargeException(String limit, Coin maxSendable) {
    this.limit = limit;
    this.maxSendable = maxSendable.value;
  }

  /** Returns how much the same recipients can be sent in one transaction. */
  public Coin maxSendable() {
    return Coin.valueOf(maxSendable);
  }

  @Override
  public String getMessage() {
    return "The transaction would be too large: "
        + limit
        + "; up to "
        + maxSendable
        + " sat can be sent at once";
  }
}
