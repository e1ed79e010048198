package dev.coinpicker.internal.record;

import com.google.common.collect.Lists;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;

/** What stays the same when a completed transaction is shuffled, signed elsewhere and read back. */
public final class Shape {
  private static final Comparator<TransactionOutput> OUTPUT_ORDER =
      Comparator.comparing(TransactionOutput::getValue)
          .thenComparing(output -> ByteBuffer.wrap(output.getScriptBytes()));

  private Shape() {}

  /** Returns a hash of the inputs in their order, and of the outputs in any. */
  public static Sha256Hash of(List<TransactionOutPoint> inputs, List<TransactionOutput> outputs) {
    Hasher hasher = Hashing.sha256().newHasher().putInt(inputs.size());
    inputs.forEach(input -> hasher.putBytes(input.serialize()));
    sorted(outputs).forEach(position -> hasher.putBytes(outputs.get(position).serialize()));
    return Sha256Hash.wrap(hasher.hash().asBytes());
  }

  public static Sha256Hash of(Transaction tx) {
    return of(Lists.transform(tx.getInputs(), TransactionInput::getOutpoint), tx.getOutputs());
  }

  /** Returns the positions of outputs, by amount and script. */
  static List<Integer> sorted(List<TransactionOutput> outputs) {
    return IntStream.range(0, outputs.size())
        .boxed()
        .sorted(Comparator.comparing(outputs::get, OUTPUT_ORDER))
        .collect(Collectors.toList());
  }
}
