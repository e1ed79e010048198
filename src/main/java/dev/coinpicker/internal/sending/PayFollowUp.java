package dev.coinpicker.internal.sending;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import dev.coinpicker.internal.bitcoinj.RequestTerms;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Snapshot;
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
import org.bitcoinj.wallet.Wallet;

/**
 * The second transaction of a look-ahead plan, which spends the coins that were set aside for it.
 */
final class PayFollowUp implements Intent {
  private final ImmutableList<TransactionOutPoint> coins;
  private final Selection remarks;

  /** Reads the follow-up of a plan whose transaction has been completed. */
  PayFollowUp(Wallet wallet, Transaction first, CheckedPlan plan) {
    ImmutableList.Builder<TransactionOutPoint> outPoints = ImmutableList.builder();
    plan.followUpInputs().forEach(coin -> outPoints.add(Utxos.outPoint(coin)));
    if (plan.pick.next().get().spendsChange()) {
      int index =
          Iterables.indexOf(
              first.getOutputs(),
              output -> output.getValue().equals(plan.draft.change) && output.isMine(wallet));
      checkState(index >= 0, "the first transaction has lost its change");
      outPoints.add(new TransactionOutPoint(index, first.getTxId()));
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
  public Planner planner(Snapshot snapshot, SendRequest request, Scope scope) {
    return new Pay(ImmutableList.of()).planner(snapshot, request, scope);
  }

  @Override
  public CheckedPlan plan(Planner planner, Snapshot snapshot) {
    List<Utxo> found =
        Utxos.filter(planner.optional(), coin -> coins.contains(Utxos.outPoint(coin)));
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
