package dev.coinpicker.internal.mempool;

import dev.coinpicker.model.FeeRate;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** The numbers of a transaction that waits for a block. */
public final class PendingTx {
  final Sha256Hash id;
  final List<TransactionOutPoint> inputs;
  final long version;
  final int vsize;
  final int leastWeight;
  final @Nullable Coin fee;
  final Standing standing;

  /** Whether a child is to make up for its low fee. */
  final boolean ours;

  /**
   * Describes one.
   *
   * @param leastWeight no more than what a node finds it to weigh
   * @param fee null if the values of its inputs are unknown
   * @param standing judged by itself, without its rivals and pending ancestors
   */
  public PendingTx(
      Sha256Hash id,
      List<TransactionOutPoint> inputs,
      long version,
      int vsize,
      int leastWeight,
      @Nullable Coin fee,
      Standing standing,
      boolean ours) {
    this.id = id;
    this.inputs = inputs;
    this.version = version;
    this.vsize = vsize;
    this.leastWeight = leastWeight;
    this.fee = fee;
    this.standing = standing;
    this.ours = ours;
  }

  PendingTx paidFor(Coin knownFee) {
    return new PendingTx(id, inputs, version, vsize, leastWeight, knownFee, standing, true);
  }

  /** Returns the millisatoshis that it pays beyond a rate. A stranger's counts as paid. */
  long surplus(FeeRate rate) {
    long surplus = fee == null ? 0 : Math.max(0, fee.value) * 1000 - rate.satPerKvB() * vsize;
    return ours ? surplus : Math.max(0, surplus);
  }
}
