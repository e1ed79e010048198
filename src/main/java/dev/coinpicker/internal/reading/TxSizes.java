package dev.coinpicker.internal.reading;

import dev.coinpicker.internal.mempool.Sizes;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;

/** The sizes of a wallet's transactions, also of those that lack their signatures. */
public final class TxSizes {
  /** The largest output to an address. A bare multisig is longer. */
  private static final int USUAL_OUTPUT_BYTES = 43;

  private final Wallet wallet;
  private final WalletKeys keys;

  public TxSizes(WalletKeys keys) {
    this.keys = keys;
    wallet = keys.wallet;
  }

  /** Returns the size as nodes count it, without serializing twice as {@code getVsize} does. */
  public int vsize(Transaction tx) {
    int witness = 0;

    int unsigned = 0;
    boolean segwit = false;
    for (TransactionInput input : tx.getInputs()) {
      witness += input.getWitness().messageSize();
      segwit |= input.hasWitness();
      unsigned +=
          input.hasWitness() || input.messageSize() > Sizes.EMPTY_INPUT_BYTES
              ? 0
              : signatureVsize(input);
    }
    int bytes = tx.messageSize() + unsigned - (segwit ? 3 * (witness + 2) / 4 : 0);
    boolean usual =
        tx.getOutputs().stream().allMatch(output -> output.messageSize() <= USUAL_OUTPUT_BYTES);
    return usual ? bytes : Math.max(bytes, sigOpVsize(tx));
  }

  /** A watch-only wallet may commit what is signed elsewhere. */
  private int signatureVsize(TransactionInput input) {
    TransactionOutput spent = keys.spentBy(input);
    return spent == null || !spent.isMine(wallet)
        ? 0
        : new WalletUtxo(spent, keys).vsize() - Sizes.EMPTY_INPUT_BYTES;
  }

  private int sigOpVsize(Transaction tx) {
    int vsize =
        tx.getOutputs().stream()
            .mapToInt(output -> Sizes.sigOpVsize(output.getScriptBytes()))
            .sum();
    for (TransactionInput input : tx.getInputs()) {
      TransactionOutput spent = keys.spentBy(input);
      vsize += spent == null ? 0 : Sizes.sigOpVsize(new WalletUtxo(spent, keys));
    }
    return vsize;
  }
}
