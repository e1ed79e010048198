package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Utxo;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/** What bumping and cancelling share. */
abstract class ReplacingIntent implements Intent {
  private final Sha256Hash id;
  private final boolean signals;

  ReplacingIntent(Original original) {
    id = original.tx.getTxId();
    signals = original.tx.isOptInFullRBF();
  }

  /** Returns the pool, whose required coins must include one that every version spends. */
  abstract Pool pool(Original original, SendRequest request, Scope scope, Target target);

  abstract Target target(Original original, SendRequest request);

  /** What could be replaced once can be replaced again. */
  @Override
  public Settings adjust(Settings settings) {
    return signals ? settings.with(Setting.REPLACEABLE, true) : settings;
  }

  @Override
  public final Planner planner(Snapshot snapshot, SendRequest request, Scope scope) {
    Original original = new Original(snapshot, id);
    Target target = target(original, request).replacing(original.eviction, original.fee);
    // Older nodes refuse a replacement that adds an unconfirmed input.
    Pool pool = pool(original, request, scope, target).withoutPending();
    Refusal.refuseIf(
        pool.required.stream()
            .anyMatch(coin -> coin.depth() == 0 && !original.inputs.contains(coin)),
        "A replacement can add only confirmed coins");
    return original.before.planner(pool, target);
  }

  @Override
  public CheckedPlan plan(Planner planner, Snapshot snapshot) {
    CheckedPlan plan =
        planner.plan().withNote("replaces " + id + ", which may still confirm instead");
    if (snapshot.mempool.standing(id) == Standing.FOREIGN) {
      plan =
          plan.withNote(
              "the rate leaves out a stranger's pending parent; speed that one up to lift both");
    }
    return signals
        ? plan
        : plan.withNote("the original does not signal replacement, so older nodes will keep it");
  }

  @Override
  public final void completing(Wallet wallet) {
    Referee.watch(wallet);
  }

  @Override
  public final List<TransactionOutPoint> undone(Snapshot snapshot) {
    Set<Sha256Hash> evicted = snapshot.mempool.eviction(ImmutableList.of(id)).ids;
    return Lists.transform(
        Utxos.<Utxo>filter(
            snapshot.coins, coin -> coin.depth() == 0 && evicted.contains(coin.txId())),
        Utxos::outPoint);
  }
}
