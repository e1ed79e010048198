package dev.coinpicker;

import org.bitcoinj.wallet.Wallet;

/** bitcoinj's exception for dust, with the numbers that it lacks. */
final class DustException extends Wallet.DustySendRequested {
  private static final long serialVersionUID = 1;

  private final String message;

  DustException(String message) {
    this.message = message;
  }

  @Override
  public String getMessage() {
    return message;
  }
}
