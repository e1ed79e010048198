package dev.coinpicker.regtest;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.Payment;
import java.util.Comparator;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.core.TransactionWitness;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptOpCodes;

/** Owns the mining rewards. Its script is OP_TRUE, so it needs neither key nor state. */
final class Faucet {
  private static final byte[] ANYONE = {(byte) ScriptOpCodes.OP_TRUE};
  static final Script SCRIPT = ScriptBuilder.createP2WSHOutputScript(Sha256Hash.hash(ANYONE));

  /** The confirmations after which a reward may be spent. */
  static final int MATURITY = 100;

  /** Covers the largest standard transaction at the minimum rate. */
  private static final Coin FEE = Coin.valueOf(100_000);

  record Reward(TransactionOutPoint outPoint, Coin value) {}

  private Faucet() {}

  static Transaction pay(List<Payment> payments, List<Reward> mature) {
    Transaction tx = new Transaction();
    payments.forEach(
        payment -> tx.addOutput(new TransactionOutput(tx, payment.amount(), payment.script())));
    // The second fee keeps the change well above dust.
    Coin needed = tx.getOutputSum().add(FEE).add(FEE);
    Coin gathered = Coin.ZERO;
    for (Reward reward :
        ImmutableList.sortedCopyOf(Comparator.comparing(Reward::value).reversed(), mature)) {
      if (gathered.isLessThan(needed)) {
        tx.addInput(
            new TransactionInput(tx, new byte[0], reward.outPoint())
                .withWitness(TransactionWitness.of(ANYONE)));
        gathered = gathered.add(reward.value());
      }
    }
    checkState(
        !gathered.isLessThan(needed),
        "the faucet has only %s; mine 100 blocks for more",
        gathered.toFriendlyString());
    tx.addOutput(gathered.subtract(tx.getOutputSum()).subtract(FEE), SCRIPT);
    return tx;
  }
}
