package dev.coinpicker.internal.mempool;

import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** The numbers of a transaction that waits for a block. */
public final class PendingTx {
  final Sha256Hash id;
  final List<TransactionOutPoint> inputs;
  final int vsize;

  /** Null if it is not ours to make up. */
  final @Nullable Coin fee;

  public PendingTx(Sha256Hash id, List<TransactionOutPoint> inputs, int vsize, @Nullable Coin fee) {
    this.id = id;
    this.inputs = inputs;
    this.vsize = vsize;
    this.fee = fee;
  }
}
