package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.SendRequest;

/** Replaces a payment by the smallest transaction that gives the money back to the wallet. */
final class Cancel extends ReplacingIntent {
  Cancel(Original original) {
    super(original);
  }

  @Override
  public Settings adjust(Settings settings) {
    return super.adjust(settings).with(Setting.MUST_SPEND, ImmutableSet.of());
  }

  @Override
  Target target(Original original, SendRequest request) {
    Refusal.refuseIf(!request.tx.getInputs().isEmpty(), "A cancellation chooses its own inputs");
    return Requests.toSelf(request, original.before.keys);
  }

  @Override
  Pool pool(Original original, SendRequest request, Scope scope, Target target) {
    Snapshot before = original.before;
    List<Utxo> free = Utxos.filter(original.inputs, coin -> before.guards.against(coin) == null);
    free.sort(Utxos.LARGEST_FIRST);
    // Any other input would leave an earlier version valid, and its recipient might be paid after
    // all.
    Set<TransactionOutPoint> shared = original.sharedByAllVersions();
    List<Utxo> anchors = Utxos.filter(free, coin -> shared.contains(Utxos.outPoint(coin)));
    // Naming a guarded coin brings the refusal that says why.
    Pool pool =
        before.pool(
            scope.naming(
                anchors.isEmpty() ? original.outPoints() : Lists.transform(free, Utxos::outPoint)));
    return pool.requiring(cheapest(anchors, free, before.planner(pool, target)));
  }

  /**
   * Returns one anchor if that can pay, and otherwise the largest with as few of the other inputs
   * as it takes.
   */
  private static List<Utxo> cheapest(List<Utxo> anchors, List<Utxo> largestFirst, Planner planner) {
    Map<Utxo, Coin> fees = new LinkedHashMap<>();
    anchors.forEach(
        anchor -> planner.fee(ImmutableList.of(anchor)).ifPresent(fee -> fees.put(anchor, fee)));
    if (!fees.isEmpty()) {
      // Of equals the smallest, which leaves the most to spend meanwhile.
      return ImmutableList.of(
          Collections.min(
                  Lists.reverse(new ArrayList<>(fees.entrySet())), Map.Entry.comparingByValue())
              .getKey());
    }
    List<Utxo> inputs = Lists.newArrayList(anchors.get(0));
    for (Utxo coin : largestFirst) {
      if (!inputs.contains(coin)
          && planner.isWorthSpending(coin)
          && !planner.fee(inputs).isPresent()) {
        inputs.add(coin);
      }
    }
    return ImmutableList.copyOf(inputs);
  }
}
