package dev.coinpicker.examples.common;

import dev.coinpicker.model.InputType;
import java.util.Arrays;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.Wallet;

/**
 * The size of a wallet's transaction as miners saw it. An SPV peer strips witnesses, so {@link
 * Transaction#getVsize()} is too small for a send that came back in a replay.
 */
public final class SignedSize {
  private static final int WEIGHT_PER_BYTE = 4;
  private static final int SEGWIT_MARKER_WEIGHT = 2;

  /** A push of 22 bytes, which are a P2WPKH program. */
  private static final byte[] NESTED_P2WPKH = {22, 0, 20};

  private SignedSize() {}

  /** Returns virtual bytes. A missing witness counts at the library's size for its type. */
  public static int of(Transaction tx, Wallet wallet) {
    int witnesses = tx.getInputs().stream().mapToInt(input -> lostWeight(input, wallet)).sum();
    if (tx.hasWitnesses() || witnesses == 0) {
      return tx.getVsize();
    }
    // Beside a SegWit input, a legacy one has an empty witness of one byte.
    int empty = (int) tx.getInputs().stream().filter(in -> lostWeight(in, wallet) == 0).count();
    int weight = tx.getWeight() + SEGWIT_MARKER_WEIGHT + witnesses + empty;
    return (weight + WEIGHT_PER_BYTE - 1) / WEIGHT_PER_BYTE;
  }

  private static int lostWeight(TransactionInput input, Wallet wallet) {
    byte[] script = input.getScriptBytes();
    int kept = WEIGHT_PER_BYTE * input.messageSize();
    if (script.length == 0) {
      return nativeType(input, wallet).weight() - kept;
    }
    boolean nested =
        script.length == 1 + NESTED_P2WPKH[0]
            && Arrays.equals(NESTED_P2WPKH, Arrays.copyOf(script, NESTED_P2WPKH.length));
    return nested ? InputType.P2SH_P2WPKH.weight() - kept : 0;
  }

  /** The parent is looked up, because the inputs of a replaced send are not connected to it. */
  private static InputType nativeType(TransactionInput input, Wallet wallet) {
    Transaction parent = wallet.getTransaction(input.getOutpoint().hash());
    if (parent == null) {
      return InputType.P2WPKH;
    }
    Script spent = parent.getOutput(input.getOutpoint().index()).getScriptPubKey();
    if (ScriptPattern.isP2WSH(spent)) {
      return InputType.P2WSH;
    }
    return ScriptPattern.isP2TR(spent) ? InputType.P2TR : InputType.P2WPKH;
  }
}
