package dev.coinpicker.internal.planning;

import dev.coinpicker.model.Utxo;

/** A coin, with what its wallet knows about it. Ask only while the wallet's lock is held. */
public interface WalletCoin extends Utxo {
  /** Returns whether the wallet has the means to spend it. */
  boolean isSpendable();

  /** Returns whether the wallet made the transaction that holds it. */
  boolean isOwnChange();

  /** Returns whether that transaction is in a block, or waits for one without a rival. */
  boolean isLive();

  /** Returns whether the network has shown that it knows that transaction. */
  boolean isAnnounced();
}
