package dev.coinpicker.internal.wallet;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;

/** A request's inputs and outputs, kept so that a failed send can put them back. */
final class RequestSnapshot {
  private final Transaction tx;
  private final List<TransactionInput> inputs;
  private final List<TransactionOutput> outputs;

  RequestSnapshot(SendRequest request) {
    tx = request.tx;
    inputs = new ArrayList<>(tx.getInputs());
    outputs = new ArrayList<>(tx.getOutputs());
  }

  void restore() {
    tx.clearInputs();
    inputs.forEach(tx::addInput);
    tx.clearOutputs();
    outputs.forEach(tx::addOutput);
  }

  /** Undoes bitcoinj's rewriting of pre-added inputs, unless the app has since chosen others. */
  void restorePreAdded() {
    if (Lists.transform(inputs, TransactionInput::getOutpoint)
        .equals(Lists.transform(tx.getInputs(), TransactionInput::getOutpoint))) {
      tx.clearInputs();
      inputs.forEach(tx::addInput);
    }
  }
}
