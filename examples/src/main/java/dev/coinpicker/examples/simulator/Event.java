package dev.coinpicker.examples.simulator;

import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import org.bitcoinj.base.Coin;

/** One row of a workload: a deposit if the amount is positive, a payment if negative. */
record Event(long satoshis, FeeRate feeRate) {
  boolean isPayment() {
    return satoshis < 0;
  }

  Payment payment() {
    return Payment.of(OfflineWallet.STRANGER, Coin.valueOf(-satoshis));
  }
}
