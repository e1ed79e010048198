package dev.coinpicker.internal.reading;

import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.base.VarInt;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** The sizes of a wallet's transactions, also of those that lack their signatures. */
public final class TxSizes {
  private static final int VERSION_AND_LOCK_TIME_BYTES = 8;

  /** The largest output to an address. A bare multisig is longer. */
  private static final int USUAL_OUTPUT_BYTES = 43;

  /** The bytes by which a signature can fall short of its longest, bar one in many millions. */
  private static final int SIGNATURE_SPREAD = 4;

  private final Wallet wallet;
  private final WalletKeys keys;

  public TxSizes(WalletKeys keys) {
    this.keys = keys;
    wallet = keys.wallet;
  }

  /** Returns the size as nodes count it, in one pass: {@code getVsize} serializes twice. */
  public int vsize(Transaction tx) {
    List<TransactionInput> inputs = tx.getInputs();
    List<TransactionOutput> outputs = tx.getOutputs();
    int counts = VarInt.sizeOf(inputs.size()) + VarInt.sizeOf(outputs.size());
    int weight = 4 * (VERSION_AND_LOCK_TIME_BYTES + counts);
    int witnesses = Sizes.MARKER_BYTES;
    boolean segwit = false;
    for (TransactionInput input : inputs) {
      Utxo unsigned = unsignedCoin(input);
      boolean unsignedSegwit = unsigned != null && unsigned.type().isSegwit();
      weight += unsigned != null ? unsigned.weight() : 4 * input.messageSize();
      // The weight of a SegWit coin includes its witness.
      witnesses += unsignedSegwit ? 0 : input.getWitness().messageSize();
      segwit |= unsignedSegwit || input.hasWitness();
    }
    boolean usual = true;
    for (TransactionOutput output : outputs) {
      weight += 4 * output.messageSize();
      usual &= output.messageSize() <= USUAL_OUTPUT_BYTES;
    }
    int vsize = (weight + (segwit ? witnesses : 0) + 3) / 4;
    return usual ? vsize : Math.max(vsize, sigOpVsize(tx));
  }

  /** Returns the least that a transaction of this size weighs, however short its signatures are. */
  public int leastWeight(Transaction tx, int vsize) {
    int weight = 4 * vsize - 3;
    for (TransactionInput input : tx.getInputs()) {
      Utxo unsigned = unsignedCoin(input);
      if (unsigned != null) {
        weight -= (unsigned.type().isSegwit() ? 1 : 4) * SIGNATURE_SPREAD;
      }
    }
    return weight;
  }

  /** A watch-only wallet may commit what is signed elsewhere, and an SPV peer strips witnesses. */
  private @Nullable Utxo unsignedCoin(TransactionInput input) {
    if (input.hasWitness() || input.messageSize() > Sizes.EMPTY_INPUT_BYTES) {
      return null;
    }
    TransactionOutput spent = keys.authors.spentBy(input);
    return spent == null || !spent.isMine(wallet) ? null : new WalletUtxo(spent, keys);
  }

  private int sigOpVsize(Transaction tx) {
    int vsize =
        tx.getOutputs().stream()
            .mapToInt(output -> Sizes.sigOpVsize(output.getScriptBytes()))
            .sum();
    for (TransactionInput input : tx.getInputs()) {
      TransactionOutput spent = keys.authors.spentBy(input);
      vsize += spent == null ? 0 : Sizes.sigOpVsize(new WalletUtxo(spent, keys));
    }
    return vsize;
  }
}
