package dev.coinpicker.internal.bitcoinj;

import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import java.util.List;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;

/** Writes a plan's inputs into a transaction, with their sequences and the lock time. */
public final class InputWriter {
  private static final long FINAL = TransactionInput.NO_SEQUENCE;

  /** Nodes ignore a lock time if every input is final. */
  private static final long ENABLES_LOCK_TIME = FINAL - 1;

  private static final long SIGNALS_REPLACEMENT = FINAL - 2;

  private final long sequence;
  private final long lockTime;

  public InputWriter(Transaction tx, Settings settings, int height) {
    boolean snipingGuard =
        settings.get(Setting.ANTI_FEE_SNIPING) && !tx.lockTime().isSet() && height > 0;
    lockTime = snipingGuard ? height : tx.lockTime().rawValue();
    sequence =
        settings.get(Setting.REPLACEABLE)
            ? SIGNALS_REPLACEMENT
            : lockTime != 0 ? ENABLES_LOCK_TIME : FINAL;
  }

  public boolean areFinal() {
    return sequence == FINAL;
  }

  /** The coins start with those of the pre-added inputs, which keep what they were given. */
  public void write(Transaction tx, List<TransactionOutput> coins) {
    int preAdded = tx.getInputs().size();
    // Final is also what an input has if nobody chose, so it gives way where no other can serve.
    boolean served =
        coins.size() > preAdded
            || tx.getInputs().stream().anyMatch(input -> input.getSequenceNumber() <= sequence);
    for (int i = 0; i < coins.size(); i++) {
      TransactionOutput coin = coins.get(i);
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
    tx.setLockTime(lockTime);
  }
}
