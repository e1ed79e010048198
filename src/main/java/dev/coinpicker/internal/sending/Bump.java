package dev.coinpicker.internal.sending;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.TxSizes;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.internal.record.Terms;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;

/**
 * Replaces a send by the same one at a higher rate, or with further payments. It keeps every input
 * in its place, so all versions conflict.
 */
final class Bump implements Intent {
  private final Sha256Hash id;
  private final boolean signals;
  private final boolean onlyTheseCoins;
  private final ImmutableList<Payment> added;

  Bump(Original original, List<Payment> added) {
    added.forEach(Requests::checkNotDust);
    id = original.id;
    signals = original.tx.isOptInFullRBF();
    onlyTheseCoins = original.terms.onlyTheseCoins;
    this.added = ImmutableList.copyOf(added);
  }

  /**
   * The inputs are there from the start: even with its selector swapped, it could not pay twice.
   */
  Order order(Original original, FeeRate rate) {
    if (added.isEmpty()) {
      checkRaises(original, rate);
    }
    Order order = new Order(original.request(rate));
    Transaction old = original.tx;
    Transaction tx = order.request.tx;
    Iterator<WalletUtxo> own = original.inputs.iterator();
    for (int i = 0; i < old.getInputs().size(); i++) {
      Terms.Foreign foreign = original.terms.foreign.get(i);
      TransactionOutPoint given = old.getInput(i).getOutpoint();
      TransactionOutput coin = foreign == null ? own.next().output : null;
      TransactionOutPoint outPoint =
          coin != null
              ? coin.getOutPointFor()
              : new TransactionOutPoint(given.index(), given.hash());
      Coin value = coin != null ? coin.getValue() : requireNonNull(foreign).value;
      tx.addInput(
          new TransactionInput(
              tx, new byte[0], outPoint, old.getInput(i).getSequenceNumber(), value, null));
      if (foreign != null) {
        order.weights.put(outPoint, foreign.weight);
      }
    }
    original.payments().forEach(payment -> tx.addOutput(payment.duplicateDetached()));
    added.forEach(
        payment -> tx.addOutput(new TransactionOutput(tx, payment.amount(), payment.script())));
    if (old.isTimeLocked()) {
      tx.setLockTime(old.lockTime().rawValue());
    }
    order.request.memo = old.getMemo();
    order.request.exchangeRate = old.getExchangeRate();
    return order;
  }

  private static void checkRaises(Original original, FeeRate rate) {
    int vsize = new TxSizes(original.before.keys).vsize(original.tx);
    long owed =
        original.before.settings.get(Setting.PAY_FOR_PARENTS)
            ? original.before.feeOwed(original.inputs, rate)
            : 0;
    Refusal.refuseIf(
        original.fee.value >= rate.fee(vsize).value + owed,
        original.id
            + " pays "
            + FeeRate.of(original.fee, vsize)
            + " already, so "
            + rate
            + " is no bump");
  }

  @Override
  public Settings adjust(Settings settings) {
    return Original.signalling(
        onlyTheseCoins ? settings.with(Setting.ADD_INPUTS, false) : settings, signals);
  }

  @Override
  public Job job(Snapshot snapshot, Order order, Scope scope) {
    Original original = new Original(snapshot, id);
    SendRequest request = order.request;
    if (added.isEmpty() && order.fee == null) {
      checkRaises(original, order.feeRate());
    }
    Refusal.refuseIf(
        request.emptyWallet,
        "A bump cannot be a sweep; set recipientsPayFees to take the increase from the recipient");
    List<TransactionOutPoint> kept =
        Lists.transform(original.tx.getInputs(), TransactionInput::getOutpoint);
    Refusal.refuseIf(
        Collections.indexOfSubList(Requests.preAdded(request), kept) != 0,
        "A bump must keep all the inputs of the original, in their places");
    Pool pool = original.before.pool(scope);
    Target target = target(original, order, pool.required.size() > kept.size());
    return new Job(
        original,
        pool,
        target.withChanges(Lists.transform(original.changes(), TransactionOutput::getValue)));
  }

  /** Unless the app says who pays the increase, whoever was asked to pay the fee does. */
  private Target target(Original original, Order order, boolean namesMoreCoins) {
    SendRequest request = order.request;
    WalletKeys keys = original.before.keys;
    if (request.tx.getOutputs().isEmpty()) {
      return Requests.toSelf(order, keys);
    }
    Target target = Requests.target(order, keys, ImmutableList.of());
    Terms terms = original.terms;
    boolean changeless = original.changes().isEmpty();
    if (request.recipientsPayFees || !order.bearers.isEmpty()) {
      return target;
    }
    if (added.isEmpty() && !terms.bearers.isEmpty() && (changeless || !terms.recipientsPay)) {
      return target.withFeeFrom(terms.bearers);
    }
    Refusal.refuseIf(
        onlyTheseCoins && changeless && !namesMoreCoins,
        id
            + " was to spend only its coins, and has no change to pay more from; name a further coin as must-spend, or "
            + (added.isEmpty()
                ? "set recipientsPayFees to take the increase from the recipients"
                : "send these payments separately"));
    return target;
  }

  @Override
  public CheckedPlan plan(Planner planner, Job job) {
    try {
      return planner.plan();
    } catch (Refusal.Shortage e) {
      throw onlyTheseCoins
          ? e.withHint(id + " was to spend only its coins, so name a further one as must-spend")
          : e;
    }
  }

  @Override
  public void review(Review review) {
    if (!added.isEmpty()) {
      Coin more =
          review
              .draft()
              .fee
              .subtract(Coin.valueOf(requireNonNull(review.job.original).eviction.fee));
      review.saves(separateFee(review.now, review.order).subtract(more));
    }
  }

  /**
   * Returns the fee of a send of the added payments alone, as an estimate if none could be made.
   */
  private Coin separateFee(Snapshot now, Order order) {
    Spend spend = ChangeOutput.describe(Spend.of(added, order.feeRate()), order.request, now.keys);
    try {
      CheckedPlan alone =
          now.planner(now.pool(Scope.NONE), new Target(spend, Payer.SENDER, 1)).plan();
      return alone.draft.fee.subtract(alone.pick.consolidationFee());
    } catch (Refusal impossible) {
      return order
          .feeRate()
          .fee(spend.baseVsize() + spend.changeInputVsize() + spend.changeVsize());
    }
  }
}
