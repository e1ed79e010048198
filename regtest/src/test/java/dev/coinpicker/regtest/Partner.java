package dev.coinpicker.regtest;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptOpCodes;

/** Somebody who sends the wallet money, and signs inputs of their own in a joint send. */
final class Partner {
  /** An input that spends the faucet's script, rounded up. */
  static final int FAUCET_INPUT_VSIZE = 42;

  final Script script;
  private final Life life;
  private final ECKey key;
  private final Map<TransactionOutPoint, TransactionOutput> lent = new HashMap<>();

  Partner(Life life) {
    this.life = life;
    key = ECKey.fromPrivate(life.bytes(32));
    script = ScriptBuilder.createP2WPKHOutputScript(key);
  }

  /** Returns the change of an earlier deposit, or else a coin that the wallet has never seen. */
  TransactionOutput lend() throws Exception {
    Blocks blocks = life.blocks();
    Optional<TransactionOutput> change =
        life.ledger.all().stream()
            .filter(blocks::has)
            .flatMap(tx -> tx.getOutputs().stream())
            .filter(output -> output.getScriptPubKey().equals(script))
            .filter(output -> !lent.containsKey(output.getOutPointFor()))
            .findFirst();
    TransactionOutput coin =
        change.isPresent() && !life.oneIn(3) ? change.get() : life.strangersCoin();
    life.firmHeight = life.network.height();
    lent.put(coin.getOutPointFor(), coin);
    return coin;
  }

  void sign(Transaction tx) {
    for (int i = 0; i < tx.getInputs().size(); i++) {
      TransactionOutput coin = lent.get(tx.getInput(i).getOutpoint());
      if (coin != null) {
        tx.replaceInput(i, tx.getInput(i).withWitness(witness(tx, i, coin)));
      }
    }
  }

  private TransactionWitness witness(Transaction tx, int input, TransactionOutput coin) {
    if (coin.getScriptPubKey().equals(Faucet.SCRIPT)) {
      return TransactionWitness.of(new byte[] {ScriptOpCodes.OP_TRUE});
    }
    return TransactionWitness.redeemP2WPKH(
        tx.calculateWitnessSignature(
            input,
            key,
            ScriptBuilder.createP2PKHOutputScript(key),
            coin.getValue(),
            Transaction.SigHash.ALL,
            false),
        key);
  }
}
