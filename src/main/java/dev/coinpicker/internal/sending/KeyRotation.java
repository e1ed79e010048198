package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Available;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyTimeCoinSelector;
import org.bitcoinj.wallet.Wallet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps bitcoinj's key rotation within the limits, by choosing the coins that it gets to see. */
public final class KeyRotation {
  private static final Logger log = LoggerFactory.getLogger(KeyRotation.class);
  private static final int BATCH = KeyTimeCoinSelector.MAX_SIMULTANEOUS_INPUTS;
  private static final FeeRate RATE = FeeRate.ofSatPerKvB(Transaction.DEFAULT_TX_FEE.value);

  private KeyRotation() {}

  /**
   * Returns the coins to move, the largest first. bitcoinj stops after a batch that is not full;
   * the next maintenance goes on. Refuses if a limit lets no coin move: an empty answer would say
   * that the old keys hold nothing.
   */
  public static List<TransactionOutput> coins(
      Wallet wallet, Configurer picker, List<TransactionOutput> candidates) {
    WalletKeys keys = new WalletKeys(wallet);
    return Available.snapshot(keys, picker, candidates, keys.authors.heldByOthers())
        .map(KeyRotation::batches)
        .orElse(ImmutableList.of());
  }

  private static List<TransactionOutput> batches(Snapshot snapshot) {
    CoinSelector rotating =
        new KeyTimeCoinSelector(
            snapshot.wallet, snapshot.wallet.keyRotationTime().orElse(Instant.EPOCH), true);
    Predicate<Utxo> isDue =
        coin ->
            !rotating
                .select(Coin.ZERO, ImmutableList.of(WalletUtxo.output(coin)))
                .outputs()
                .isEmpty();
    for (Utxo coin : snapshot.coins) {
      LeftOut.Reason guard = snapshot.guards.against(coin);
      if (guard != null && isDue.test(coin)) {
        log.warn("Key rotation leaves {} on its old key: it is {}", coin, guard.description());
      }
    }
    List<Utxo> due = Utxos.filter(Available.coins(snapshot), isDue);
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
    if (allowed == 0 && !due.isEmpty()) {
      try {
        planner(snapshot, Pool.of(due.subList(0, 1))).plan();
      } catch (Refusal.Shortage worthless) {
        log.warn(
            "Key rotation leaves the coins on old keys: they cost more to move than they hold");
      }
    }
    return Lists.transform(due.subList(0, allowed), WalletUtxo::output);
  }

  private static boolean fits(Snapshot snapshot, List<Utxo> inputs) {
    return planner(snapshot, Pool.of(ImmutableList.of()))
        .exactly(inputs, Selection.of(ImmutableList.of()))
        .isPresent();
  }

  private static Planner planner(Snapshot snapshot, Pool pool) {
    // The new key may be a legacy one, whose output is the larger.
    Payment output =
        Payment.of(ScriptBuilder.createP2PKHOutputScript(new byte[20]).program(), Coin.ZERO);
    Target sweep = Target.withUnknownChange(Spend.of(ImmutableList.of(output), RATE), Payer.SWEEP);
    return snapshot.planner(pool, sweep);
  }
}
