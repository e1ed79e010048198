package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.time.Instant;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyTimeCoinSelector;

/** Keeps bitcoinj's key rotation within the limits, by choosing the coins that it gets to see. */
final class KeyRotation {
  private static final int BATCH = KeyTimeCoinSelector.MAX_SIMULTANEOUS_INPUTS;
  private static final FeeRate RATE = FeeRate.ofSatPerKvB(Transaction.DEFAULT_TX_FEE.value);

  private KeyRotation() {}

  /**
   * Returns the coins to move, the largest first. bitcoinj stops after a batch that is not full;
   * the next maintenance goes on.
   */
  static List<TransactionOutput> batches(Snapshot snapshot, List<Utxo> available) {
    CoinSelector rotating =
        new KeyTimeCoinSelector(
            snapshot.wallet, snapshot.wallet.keyRotationTime().orElse(Instant.EPOCH), true);
    List<Utxo> due =
        Utxos.filter(
            available,
            coin ->
                !rotating
                    .select(Coin.ZERO, ImmutableList.of(WalletUtxo.output(coin)))
                    .outputs()
                    .isEmpty());
    due.sort(Utxos.LARGEST_FIRST);
    int allowed = 0;
    for (List<Utxo> batch : Lists.partition(due, BATCH)) {
      int count = batch.size();
      while (count > 0 && !fits(snapshot, batch.subList(0, count))) {
        count--;
      }
      allowed += count;
      if (count < BATCH) {
        break;
      }
    }
    return Lists.transform(due.subList(0, allowed), WalletUtxo::output);
  }

  private static boolean fits(Snapshot snapshot, List<Utxo> inputs) {
    // The new key may be a legacy one, whose output is the larger.
    Payment output =
        Payment.of(ScriptBuilder.createP2PKHOutputScript(new byte[20]).program(), Coin.ZERO);
    Target sweep = Target.withUnknownChange(Spend.of(ImmutableList.of(output), RATE), Payer.SWEEP);
    return snapshot
        .planner(Pool.of(ImmutableList.of()), sweep)
        .exactly(inputs, Selection.of(ImmutableList.of()))
        .isPresent();
  }
}
