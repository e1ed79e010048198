package dev.coinpicker.internal.wallet;

import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;

/** Writes a plan's inputs into a transaction, with the sequences that its lock time needs. */
final class Inputs {
  static final long FINAL = TransactionInput.NO_SEQUENCE;

  /** Nodes ignore a lock time if every input is final. */
  static final long ENABLES_LOCK_TIME = FINAL - 1;

  private Inputs() {}

  /** Returns the sequence for the inputs that we add. */
  static long sequence(Transaction tx) {
    return tx.lockTime().isSet() ? ENABLES_LOCK_TIME : FINAL;
  }

  /** The coins start with those of the pre-added inputs, which keep what they were given. */
  static void write(Transaction tx, List<Utxo> coins, long sequence) {
    int preAdded = tx.getInputs().size();
    // Final is also what an input has if nobody chose, so it gives way where no other can serve.
    boolean served =
        coins.size() > preAdded
            || tx.getInputs().stream().anyMatch(input -> input.getSequenceNumber() <= sequence);
    for (int i = 0; i < coins.size(); i++) {
      TransactionOutput coin = WalletUtxo.output(coins.get(i));
      if (i >= preAdded) {
        TransactionInput added = tx.addInput(coin);
        tx.replaceInput(i, added.withSequence(sequence));
        continue;
      }
      TransactionInput given = tx.getInput(i);
      long kept = served || given.hasSequence() ? given.getSequenceNumber() : sequence;
      tx.replaceInput(
          i,
          new TransactionInput(
              tx,
              given.getScriptBytes(),
              coin.getOutPointFor(),
              kept,
              coin.getValue(),
              given.getWitness()));
    }
  }
}
