package dev.coinpicker.internal.sending;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.coinpicker.internal.bitcoinj.RequestTerms;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.record.Terms;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.SendRequest;

/**
 * The second transaction of a look-ahead plan, which spends the coins that were set aside for it.
 */
final class PayFollowUp implements Intent {
  private final ImmutableList<TransactionOutPoint> coins;
  private final Selection remarks;

  /** Reads the follow-up of a plan whose transaction has been completed. */
  PayFollowUp(Transaction first, CheckedPlan plan, Terms terms) {
    ImmutableList.Builder<TransactionOutPoint> outPoints = ImmutableList.builder();
    plan.followUpInputs().forEach(coin -> outPoints.add(Utxos.outPoint(coin)));
    if (plan.pick.next().get().spendsChange()) {
      terms
          .changes(first)
          .forEach(index -> outPoints.add(new TransactionOutPoint(index, first.getTxId())));
    }
    coins = outPoints.build();
    Selection planned =
        Selection.of(ImmutableList.of())
            .by(plan.algorithm())
            .finished(plan.pick.isFinished())
            .note("this is the planned follow-up");
    remarks = requireNonNull(plan.followUp).change.isZero() ? planned.changeless() : planned;
  }

  /** Returns a request for the payments, with the rate and options of the first one. */
  static SendRequest request(SendRequest first, List<Payment> payments) {
    SendRequest next = Requests.at(RequestTerms.feeRate(first), first.tx.getVersion());
    payments.forEach(
        payment ->
            next.tx.addOutput(new TransactionOutput(next.tx, payment.amount(), payment.script())));
    next.feePerKb = first.feePerKb;
    next.ensureMinRequiredFee = first.ensureMinRequiredFee;
    next.changeAddress = first.changeAddress;
    next.signInputs = first.signInputs;
    next.aesKey = first.aesKey;
    next.missingSigsMode = first.missingSigsMode;
    next.shuffleOutputs = first.shuffleOutputs;
    return next;
  }

  /** The first transaction has spent the named coins. */
  @Override
  public Settings adjust(Settings settings) {
    return settings.with(Setting.MUST_SPEND, ImmutableSet.of());
  }

  @Override
  public List<TransactionOutPoint> expected() {
    return coins;
  }

  @Override
  public Job job(Snapshot snapshot, Order order, Scope scope) {
    return new Pay(ImmutableList.of()).job(snapshot, order, scope);
  }

  @Override
  public CheckedPlan plan(Planner planner, Job job) {
    List<Utxo> found =
        Utxos.filter(job.pool.optional(), coin -> coins.contains(Utxos.outPoint(coin)));
    return planner
        .exactly(found, remarks)
        .filter(plan -> found.size() == coins.size())
        .orElseGet(
            () ->
                planner
                    .plan()
                    .withNote(
                        "planned afresh: the coins set aside for this follow-up cannot pay it"));
  }
}
