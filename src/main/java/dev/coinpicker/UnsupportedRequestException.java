package dev.coinpicker;

import org.bitcoinj.wallet.Wallet;

/** The request cannot be priced safely or contradicts the settings. The message says why. */
public final class UnsupportedRequestException extends Wallet.TransactionCompletionException {
  private static final long serialVersionUID = 1;

  UnsupportedRequestException(String message) {
    super(message);
  }
}
