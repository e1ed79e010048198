package dev.coinpicker.examples.simulator;

import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.VarInt;

/**
 * A simulated transaction.
 *
 * @param upcoming the positions of the upcoming payments that it pays; empty for the payment itself
 */
record Sent(
    List<Long> inputs, List<Coin> payments, List<Coin> changes, long fee, List<Integer> upcoming) {
  /** Everything is P2WPKH, with the longest signatures. */
  int vsize() {
    return vsize(inputs.size(), payments.size() + changes.size());
  }

  static int vsize(int inputs, int outputs) {
    return 9 + VarInt.sizeOf(inputs) + 68 * inputs + VarInt.sizeOf(outputs) + 31 * outputs;
  }
}
