package dev.coinpicker.examples.common;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import org.bitcoinj.base.ScriptType;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.wallet.SendRequest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignedSizeTest {
  @ParameterizedTest
  @CsvSource({"1, 0", "12, 0", "2, 3", "0, 2"})
  void aSendWithoutItsWitnessesKeepsItsSize(int segwit, int legacy) throws Exception {
    Context.propagate(new Context());
    OfflineWallet wallet = new OfflineWallet();
    for (int i = 0; i < segwit + legacy; i++) {
      ECKey key = new ECKey();
      wallet.importKey(key);
      ScriptType type = i < segwit ? ScriptType.P2WPKH : ScriptType.P2PKH;
      wallet.receive(key.toAddress(type, wallet.network()), 1, 50_000);
    }
    SendRequest request = SendRequest.emptyWallet(OfflineWallet.STRANGER);
    request.feePerKb = Transaction.REFERENCE_DEFAULT_MIN_TX_FEE;
    wallet.completeTx(request);
    Transaction signed = request.tx;
    Transaction stripped = Transaction.read(ByteBuffer.wrap(signed.serialize()));
    for (int i = 0; i < stripped.getInputs().size(); i++) {
      stripped.replaceInput(i, stripped.getInput(i).withoutWitness());
    }
    assertFalse(stripped.hasWitnesses());

    assertEquals(signed.getVsize(), SignedSize.of(signed, wallet));
    // A signature may be a byte or two shorter than the longest, at a quarter of a vB each.
    int over = SignedSize.of(stripped, wallet) - signed.getVsize();
    assertTrue(over >= 0 && over <= (segwit + 1) / 2, "over by " + over);
  }
}
