package dev.coinpicker.internal.reading;

import com.google.common.collect.Iterables;
import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.model.Utxo;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** The sizes of a wallet's transactions, also of those that lack their signatures. */
public final class TxSizes {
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

  /** Returns the size as nodes count it, without serializing twice as {@code getVsize} does. */
  public int vsize(Transaction tx) {
    int witnesses = 0;
    int missing = 0;
    boolean segwit = false;
    for (TransactionInput input : tx.getInputs()) {
      witnesses += input.getWitness().messageSize();
      segwit |= input.hasWitness();
      Utxo unsigned = unsignedCoin(input);
      if (unsigned != null) {
        boolean hasWitness = unsigned.type().isSegwit();
        // Its empty witness is counted already.
        missing += unsigned.weight() - 4 * Sizes.EMPTY_INPUT_BYTES - (hasWitness ? 1 : 0);
        segwit |= hasWitness;
      }
    }
    int stripped = tx.messageSize() - (tx.hasWitnesses() ? Sizes.MARKER_BYTES + witnesses : 0);
    int bytes = stripped + (missing + (segwit ? Sizes.MARKER_BYTES + witnesses : 0) + 3) / 4;
    boolean usual =
        Iterables.all(tx.getOutputs(), output -> output.messageSize() <= USUAL_OUTPUT_BYTES);
    return usual ? bytes : Math.max(bytes, sigOpVsize(tx));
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
