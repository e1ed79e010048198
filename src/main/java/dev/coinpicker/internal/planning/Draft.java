package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.base.Coin;

/** The numbers of a transaction, before limits are checked. */
public final class Draft {
  public final ImmutableList<Utxo> inputs;
  public final ImmutableList<Coin> outputs;
  public final Coin change;
  public final Coin fee;
  public final Coin parentFee;
  public final int vsize;

  /** The bytes of the change output, or zero. */
  public final int changeVsize;

  Draft(
      List<Utxo> inputs,
      List<Coin> outputs,
      long change,
      long fee,
      long parentFee,
      int vsize,
      int changeVsize) {
    long out = change + fee;
    for (Coin output : outputs) {
      out += output.value;
    }
    checkState(Utxos.value(inputs) == out, "the plan does not balance");
    this.inputs = ImmutableList.copyOf(inputs);
    this.outputs = ImmutableList.copyOf(outputs);
    this.change = Coin.valueOf(change);
    this.fee = Coin.valueOf(fee);
    this.parentFee = Coin.valueOf(parentFee);
    this.vsize = vsize;
    this.changeVsize = changeVsize;
  }

  /** Returns it with its inputs in another order, and some of the change given to the miner. */
  Draft with(List<Utxo> reordered, long moreFee) {
    return new Draft(
        reordered,
        outputs,
        change.value - moreFee,
        fee.value + moreFee,
        parentFee.value,
        vsize,
        changeVsize);
  }
}
