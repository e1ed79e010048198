package dev.coinpicker.internal.reading;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;

/**
 * Remembers positions in large transactions, because {@code getIndex()} scans its parent each time.
 */
final class OutputIndexes {
  private static final int SHORT_SCAN = 32;

  private final IdentityHashMap<TransactionOutput, Integer> known = new IdentityHashMap<>();

  synchronized int of(TransactionOutput output) {
    Transaction parent = output.getParentTransaction();
    if (parent == null || parent.getOutputs().size() <= SHORT_SCAN) {
      return output.getIndex();
    }
    if (!known.containsKey(output)) {
      int index = 0;
      for (TransactionOutput sibling : parent.getOutputs()) {
        known.put(sibling, index++);
      }
    }
    return requireNonNull(known.get(output));
  }
}
