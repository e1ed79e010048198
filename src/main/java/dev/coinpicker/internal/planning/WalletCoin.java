package dev.coinpicker.internal.planning;

import dev.coinpicker.model.Utxo;

/** A coin, with what its wallet knows about it. Ask only while the wallet's lock is held. */
public interface WalletCoin extends Utxo {
  /** Returns whether the wallet has the means to spend it. */
  boolean isSpendable();

  /** Returns whether every input of its transaction was the wallet's. */
  boolean isOwnChange();

  /** Returns whether the network has shown that it knows that transaction. */
  boolean isAnnounced();

  /** Returns whether the wallet has spent from its address. */
  boolean isOnUsedAddress();

  /**
   * Returns whether a replacement or cancellation that has not confirmed has freed it. A payment
   * from it dies if the original confirms after all.
   */
  default boolean isFreed() {
    return false;
  }
}
