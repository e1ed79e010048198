package dev.coinpicker.internal.sending;

import static java.util.Objects.requireNonNull;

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
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.wallet.SendRequest;

/**
 * Replaces a send by a small transaction that gives the money back to the wallet. It keeps the
 * first input, which every version has: with any other, an earlier version could be paid as well.
 */
final class Cancel implements Intent {
  private final Sha256Hash id;
  private final boolean signals;

  Cancel(Original original) {
    id = original.id;
    signals = original.tx.isOptInFullRBF();
  }

  static Order order(Original original, FeeRate rate) {
    SendRequest request = original.request(rate);
    if (!original.changes().stream().allMatch(change -> change.isMine(original.before.wallet))) {
      request.changeAddress = null;
    }
    return new Order(request);
  }

  @Override
  public Settings adjust(Settings settings) {
    return Original.signalling(settings, signals).with(Setting.MUST_SPEND, ImmutableSet.of());
  }

  @Override
  public Job job(Snapshot snapshot, Order order, Scope scope) {
    Refusal.refuseIf(
        !order.request.tx.getInputs().isEmpty(), "A cancellation chooses its own inputs");
    Original original = new Original(snapshot, id);
    Snapshot before = original.before;
    int anchors = Math.min(original.terms.anchors, original.inputs.size());
    List<Utxo> inputs = new ArrayList<>(original.inputs.subList(0, anchors));
    List<Utxo> others =
        Utxos.filter(
            original.inputs.subList(anchors, original.inputs.size()),
            coin -> before.guards.against(coin) == null);
    others.sort(Utxos.LARGEST_FIRST);
    Pool pool =
        before.pool(scope.naming(Lists.transform(Utxos.concat(inputs, others), Utxos::outPoint)));
    Target target = Requests.toSelf(order, before.keys).withPreAdded(anchors);
    // Its other inputs come before any further coin, since they are linked already.
    Planner pricing = new Job(original, pool, target).planner();
    for (Utxo coin : others) {
      if (pricing.isWorthSpending(coin) && !pricing.canPay(inputs)) {
        inputs.add(coin);
      }
    }
    return new Job(original, pool.requiring(inputs), target);
  }

  @Override
  public void review(Review review) {
    review.atStake(Review.sum(requireNonNull(review.job.original).payments()), "is taken back");
  }
}
