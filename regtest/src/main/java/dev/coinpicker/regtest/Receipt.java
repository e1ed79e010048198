package dev.coinpicker.regtest;

import dev.coinpicker.model.FeeRate;
import org.bitcoinj.base.Coin;

/** A transaction's fee and size as the chain sees them, rather than the wallet. */
record Receipt(Coin fee, int vsize) {
  FeeRate rate() {
    return FeeRate.of(fee, vsize);
  }
}
