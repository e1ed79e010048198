package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.bitcoinj.base.Coin;

/** The numbers of a transaction, before limits are checked. */
public final class Draft {
  public final ImmutableList<Utxo> inputs;
  public final ImmutableList<Coin> outputs;

  /** The change outputs, and their sum. */
  public final ImmutableList<Coin> changes;

  public final Coin change;
  public final Coin fee;
  public final Coin parentFee;
  public final int vsize;

  Draft(
      List<Utxo> inputs,
      List<Coin> outputs,
      List<Coin> changes,
      long fee,
      long parentFee,
      int vsize) {
    this.inputs = ImmutableList.copyOf(inputs);
    this.outputs = ImmutableList.copyOf(outputs);
    this.changes = ImmutableList.copyOf(changes);
    change = changes.stream().reduce(Coin.ZERO, Coin::add);
    this.fee = Coin.valueOf(fee);
    this.parentFee = Coin.valueOf(parentFee);
    this.vsize = vsize;
    long out = outputs.stream().reduce(change, Coin::add).value + fee;
    checkState(Utxos.value(inputs) == out, "the plan does not balance");
  }

  /** Returns what the recipients get together. */
  public Coin sent() {
    return outputs.stream().reduce(Coin.ZERO, Coin::add);
  }

  /** Returns it with its inputs in another order, and some of the change given to the miner. */
  Draft with(List<Utxo> reordered, long moreFee) {
    List<Coin> less = moreFee == 0 ? changes : resized(changes, change.value - moreFee);
    return new Draft(reordered, outputs, less, fee.value + moreFee, parentFee.value, vsize);
  }

  /** Returns change outputs with another sum. Only the largest differs, and may become negative. */
  static List<Coin> resized(List<Coin> parts, long sum) {
    List<Coin> resized = new ArrayList<>(parts);
    Coin largest = Collections.max(parts);
    Coin others = parts.stream().reduce(Coin.ZERO, Coin::add).subtract(largest);
    resized.set(parts.indexOf(largest), Coin.valueOf(sum - others.value));
    return resized;
  }
}
