package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.bitcoinj.Overrides;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.ForeignCoin;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.internal.record.Shape;
import dev.coinpicker.internal.record.Terms;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;

/** The transaction that a plan becomes, with its change addresses, and what is to be kept of it. */
final class Blueprint {
  final List<TransactionOutput> outputs;
  final List<TransactionOutput> changes = new ArrayList<>();

  /** Whether bitcoinj, left alone, would make the same change. */
  final boolean usualChange;

  final Sha256Hash shape;
  final Terms terms;

  Blueprint(Order order, Intent intent, Job job, CheckedPlan plan, boolean held) {
    Draft draft = plan.draft;
    SendRequest request = order.request;
    Original original = job.original;
    WalletKeys keys = job.snapshot.keys;
    List<TransactionOutput> payments = new ArrayList<>(request.tx.getOutputs());
    for (int i = 0; i < payments.size(); i++) {
      if (!payments.get(i).getValue().equals(draft.outputs.get(i))) {
        payments.set(i, payments.get(i).withValue(draft.outputs.get(i)));
      }
    }
    List<Address> kept = original == null ? ImmutableList.of() : original.changeAddresses();
    List<Address> addresses =
        ChangeOutput.addresses(draft.changes.size(), request, keys, kept, held);
    for (int i = 0; i < addresses.size(); i++) {
      changes.add(new TransactionOutput(null, draft.changes.get(i), addresses.get(i)));
    }
    outputs =
        original == null ? Utxos.concat(payments, changes) : original.inPlace(payments, changes);
    usualChange =
        changes.isEmpty()
            || (changes.size() == 1
                && (request.changeAddress != null
                    || (!held && !Overrides.of(keys.wallet).addresses)));
    shape = Shape.of(Lists.transform(draft.inputs, Utxos::outPoint), outputs);

    Terms earlier = original == null || payments.isEmpty() ? null : original.terms;
    Set<Integer> bearers = request.emptyWallet ? ImmutableSet.of(0) : order.bearers;
    boolean recipientsPay = false;
    if (bearers.isEmpty() && earlier != null && !earlier.bearers.isEmpty()) {
      // Payments that are added later do not come to bear the fee.
      bearers = earlier.bearers;
      recipientsPay = earlier.recipientsPay;
    } else if (bearers.isEmpty() && request.recipientsPayFees) {
      bearers = Requests.spendableOutputs(request);
      recipientsPay = true;
    }
    terms =
        new Terms(
            payments,
            changes,
            bearers,
            recipientsPay,
            request.emptyWallet
                || intent.choosesItsCoins()
                || !job.snapshot.settings.get(Setting.ADD_INPUTS)
                || withholdsCoins(plan),
            Math.max(original == null ? 1 : original.terms.anchors, anchors(draft, keys)),
            foreign(draft));
  }

  /** A bump cannot ask the app's selector, and so must not add a coin that it would withhold. */
  private static boolean withholdsCoins(CheckedPlan plan) {
    return plan.leftOut.get(LeftOut.Reason.APP_SELECTOR).stream()
        .anyMatch(coin -> coin.depth() > 0);
  }

  /**
   * A send that takes the first input of an abandoned one stands for that too, wherever it has it.
   */
  private static int anchors(Draft draft, WalletKeys keys) {
    Set<TransactionOutPoint> contested =
        new HashSet<>(
            Lists.transform(keys.versions().own(), tx -> keys.authors.anchor(tx).getOutpoint()));
    List<Utxo> own = Utxos.filter(draft.inputs, coin -> coin instanceof WalletUtxo);
    int count = own.size();
    while (count > 0 && !contested.contains(Utxos.outPoint(own.get(count - 1)))) {
      count--;
    }
    return count;
  }

  private static Map<Integer, Terms.Foreign> foreign(Draft draft) {
    Map<Integer, Terms.Foreign> foreign = new TreeMap<>();
    for (int i = 0; i < draft.inputs.size(); i++) {
      Utxo coin = draft.inputs.get(i);
      if (coin instanceof ForeignCoin) {
        // Its type is not kept, so a legacy input gets the byte of its empty witness here.
        boolean legacy = coin.type() == InputType.P2PKH || coin.type() == InputType.P2PK;
        foreign.put(i, new Terms.Foreign(coin.value(), coin.weight() + (legacy ? 1 : 0)));
      }
    }
    return foreign;
  }
}
