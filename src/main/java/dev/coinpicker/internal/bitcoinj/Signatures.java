package dev.coinpicker.internal.bitcoinj;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.util.Map;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptPattern;

/** Verifies the inputs of a pending transaction, which bitcoinj takes on trust. */
public final class Signatures {
  private Signatures() {}

  /** Returns whether the inputs at these positions rightly spend these coins. */
  public static boolean verify(Transaction tx, Map<Integer, TransactionOutput> coins) {
    // An input that lost to a rival is not connected, and so lacks the value that is signed.
    Transaction copy = Transaction.read(ByteBuffer.wrap(tx.serialize()));
    try {
      coins.forEach(
          (position, coin) -> {
            TransactionInput given = copy.getInput(position);
            // bitcoinj overlooks this, by which anybody gives a signed transaction another id.
            checkArgument(
                given.getScriptBytes().length == 0
                    || !ScriptPattern.isP2WPKH(coin.getScriptPubKey()));
            TransactionInput valued =
                InputWriter.copy(
                    given, given.getOutpoint(), given.getSequenceNumber(), coin.getValue());
            copy.replaceInput(position, valued);
            valued.verify(coin.duplicateDetached());
          });
      return true;
    } catch (RuntimeException e) {
      // A missing witness or a key off the curve gets no exception of its own.
      return false;
    }
  }
}
