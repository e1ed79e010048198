package dev.coinpicker.internal.mempool;

import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.base.VarInt;

/** The size of a transaction that makes certain payments, given its inputs and change outputs. */
public final class Layout {
  private final int payments;
  private final int baseBytes;
  private final int baseSigOpVsize;
  private final int changeBytes;
  private final int changeSigOpVsize;

  /**
   * Measures the outputs.
   *
   * @param toSelf whether nobody is paid, so that the one payment stands for the change
   */
  public Layout(Spend spend, boolean toSelf) {
    payments = spend.payments().size();
    baseBytes = spend.baseVsize();
    baseSigOpVsize =
        spend.payments().stream().mapToInt(payment -> Sizes.sigOpVsize(payment.script())).sum();
    changeBytes = toSelf ? 0 : spend.leastChange().vsize();
    changeSigOpVsize = toSelf ? 0 : Sizes.sigOpVsize(spend.leastChange().script());
  }

  /** Returns the size that nodes charge for: the weight or the signature operations. */
  public int vsize(List<Utxo> inputs, int changes) {
    return Math.max(byteVsize(inputs, changes), sigOpVsize(inputs, changes));
  }

  public int byteVsize(List<Utxo> inputs, int changes) {
    int sum = VarInt.sizeOf(inputs.size()) - 1;
    int scriptHashes = 0;
    boolean witness = false;
    for (Utxo coin : inputs) {
      sum += coin.vsize();
      scriptHashes += coin.type() == InputType.P2SH ? 1 : 0;
      witness |= Sizes.stripped(coin) < coin.vsize();
    }
    return outputBytes(changes) + sum + (witness ? (scriptHashes + 3) / 4 : 0);
  }

  public int sigOpVsize(List<Utxo> inputs, int changes) {
    int vsize = baseSigOpVsize + changes * changeSigOpVsize;
    for (Utxo input : inputs) {
      vsize += Sizes.sigOpVsize(input);
    }
    return vsize;
  }

  /** Returns the serialized size, with witnesses counted in full. */
  public int bytes(List<Utxo> inputs, int changes) {
    return 2
        + byteVsize(inputs, changes)
        + inputs.stream().mapToInt(input -> Sizes.raw(input) - input.vsize()).sum();
  }

  /** Returns whether nodes would refuse the transaction for its few bytes, unless it has change. */
  public boolean isTooSmall(List<Utxo> inputs) {
    int bytes = inputs.size() == 1 ? Sizes.stripped(inputs.get(0)) : Sizes.EMPTY_INPUT_BYTES;
    return inputs.size() <= 1 && baseBytes + bytes < Sizes.LEAST_STRIPPED_BYTES;
  }

  private int outputBytes(int changes) {
    int longerCount = VarInt.sizeOf((long) payments + changes) - VarInt.sizeOf(payments);
    return baseBytes + changes * changeBytes + longerCount;
  }
}
