package dev.coinpicker.internal.mempool;

import com.google.common.base.Predicate;
import com.google.common.collect.Iterables;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.base.VarInt;

/** The size of a transaction that makes certain payments, given its inputs and change outputs. */
public final class Layout {
  private final boolean estimated;
  private final int payments;
  private final int baseBytes;
  private final int baseSigOpVsize;
  private final int changeBytes;
  private final int changeSigOpVsize;

  /**
   * Measures the outputs.
   *
   * @param toSelf whether nobody is paid, so that the one payment stands for the change
   * @param estimated whether inputs count as bitcoinj estimates them, and not at their true worst
   */
  public Layout(Spend spend, boolean toSelf, boolean estimated) {
    payments = spend.payments().size();
    this.estimated = estimated;
    // The marker goes with the inputs.
    baseBytes = spend.baseVsize() - 1;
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
    return outputBytes(changes) + (estimated ? Sizes.estimate(inputs) : Sizes.vsize(inputs));
  }

  /** Returns the weight that one input is priced at. */
  public int weight(Utxo input) {
    return estimated ? 4 * Sizes.estimate(input) : input.weight();
  }

  /** Returns the vB that the SegWit marker would add if one of these joined the inputs. */
  public int marker(List<Utxo> inputs, Iterable<Utxo> offered) {
    Predicate<Utxo> segwit = coin -> coin.type().isSegwit();
    return !estimated && !Iterables.any(inputs, segwit) && Iterables.any(offered, segwit) ? 1 : 0;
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
    return outputBytes(changes) + Sizes.bytes(inputs);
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
