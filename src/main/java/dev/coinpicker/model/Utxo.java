package dev.coinpicker.model;

import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;

/** An unspent coin. Implement it to plan without a wallet; the values must never change. */
public interface Utxo {
  /** Returns the transaction that made the coin. */
  Sha256Hash txId();

  /** Returns the coin's position among that transaction's outputs. */
  int index();

  /** Returns the face value. */
  Coin value();

  /** Returns how the coin is spent. */
  InputType type();

  /**
   * Returns the size of the signed input, rounded up. Where the type does not settle the size, as
   * for a multisig script, override this or, to be exact, {@link #weight()}.
   */
  default int vsize() {
    return type().vsize();
  }

  /**
   * Returns the most that the signed input weighs, in weight units: four to a vB. Fees are priced
   * by it. It leaves out what belongs to the transaction: the SegWit marker, and the empty witness
   * of a legacy input.
   */
  default int weight() {
    int stated = vsize();
    return stated == type().vsize() ? type().weight() : 4 * stated;
  }

  /** Returns the number of confirmations, 0 while pending. */
  int depth();

  /** Returns an opaque key that is equal for coins on the same address. */
  Object address();
}
