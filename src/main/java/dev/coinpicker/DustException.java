package dev.coinpicker;

import org.bitcoinj.base.Coin;
import org.bitcoinj.wallet.Wallet;

/** bitcoinj's exception for dust, with the numbers that it lacks. */
final class DustException extends Wallet.DustySendRequested {
  private static final long serialVersionUID = 1;

  private final String message;

  DustException(Coin amount, Coin dustLimit) {
    message =
        "A recipient would get " + amount + " sat, below the dust limit of " + dustLimit + " sat";
  }

  @Override
  public String getMessage() {
    return message;
  }
}
