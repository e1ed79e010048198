package dev.coinpicker.internal.bitcoinj;

import com.google.common.base.Equivalence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;

/** A request's transaction as the app made it, kept so that a failed send can put it back. */
public final class RequestBackup {
  private final Transaction tx;
  private final List<TransactionInput> inputs;
  private final List<TransactionOutput> outputs;
  private final long lockTime;

  public RequestBackup(SendRequest request) {
    tx = request.tx;
    inputs = new ArrayList<>(tx.getInputs());
    outputs = new ArrayList<>(tx.getOutputs());
    lockTime = tx.lockTime().rawValue();
  }

  /** Leaves alone what has not changed: the transaction may be one that a wallet has filed. */
  public void restore() {
    if (isSame(inputs, tx.getInputs()) && isSame(outputs, tx.getOutputs())) {
      return;
    }
    tx.clearInputs();
    inputs.forEach(tx::addInput);
    tx.clearOutputs();
    outputs.forEach(tx::addOutput);
    if (tx.lockTime().rawValue() != lockTime) {
      tx.setLockTime(lockTime);
    }
  }

  private static boolean isSame(List<?> a, List<?> b) {
    return Equivalence.identity()
        .<Object>pairwise()
        .equivalent(new ArrayList<>(a), new ArrayList<>(b));
  }

  /**
   * Undoes bitcoinj's rebuilding of pre-added inputs, which resets the sequence and plants the
   * coin's own script.
   */
  public void restorePreAdded() {
    Map<TransactionOutPoint, TransactionInput> given = new HashMap<>();
    inputs.forEach(input -> given.put(input.getOutpoint(), input));
    for (int i = 0; i < tx.getInputs().size(); i++) {
      TransactionInput input = tx.getInput(i);
      TransactionOutput coin = input.getConnectedOutput();
      if (coin != null && Arrays.equals(input.getScriptBytes(), coin.getScriptBytes())) {
        tx.replaceInput(i, given.getOrDefault(input.getOutpoint(), input.withoutScriptBytes()));
      }
    }
  }
}
