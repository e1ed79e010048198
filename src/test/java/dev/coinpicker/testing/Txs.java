package dev.coinpicker.testing;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coinpicker.Plan;
import dev.coinpicker.UnsupportedRequestException;
import dev.coinpicker.Warning;
import dev.coinpicker.model.FeeRate;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.bitcoinj.base.Address;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.script.ScriptBuilder;
import org.junit.jupiter.api.function.Executable;

/** What tests ask of transactions and plans. */
public final class Txs {
  private Txs() {}

  public static FeeRate rate(long satPerVb) {
    return FeeRate.ofSatPerVb(satPerVb);
  }

  public static List<TransactionOutPoint> inputsOf(Transaction tx) {
    return tx.getInputs().stream().map(TransactionInput::getOutpoint).toList();
  }

  public static List<Long> amounts(Transaction tx) {
    return tx.getOutputs().stream().map(output -> output.getValue().value).toList();
  }

  /** Returns what a transaction pays to an address. */
  public static long amountTo(Address address, Transaction tx) {
    byte[] script = ScriptBuilder.createOutputScript(address).program();
    return tx.getOutputs().stream()
        .filter(output -> Arrays.equals(script, output.getScriptBytes()))
        .mapToLong(output -> output.getValue().value)
        .sum();
  }

  /** Returns a copy that has only what goes over the wire. */
  public static Transaction wire(Transaction tx) {
    return Transaction.read(ByteBuffer.wrap(tx.serialize()));
  }

  /** Returns a copy as an SPV peer sends it. */
  public static Transaction stripped(Transaction tx) {
    Transaction copy = wire(tx);
    for (int i = 0; i < copy.getInputs().size(); i++) {
      copy.replaceInput(i, copy.getInput(i).withoutWitness());
    }
    return copy;
  }

  public static List<Warning.Kind> warned(Plan plan) {
    return plan.warnings().stream().map(Warning::kind).toList();
  }

  /** Checks that a call is refused with these words. */
  public static void assertUnsupported(String words, Executable call) {
    String message = assertThrows(UnsupportedRequestException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }
}
