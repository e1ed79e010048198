package dev.coinpicker.internal.wallet;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.List;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;

/** The coins that an earlier plan set aside for its follow-up. */
final class Reservation {
  final ImmutableList<TransactionOutPoint> coins;
  private final Selection remarks;

  /** Reads the follow-up of a plan whose transaction has been completed. */
  Reservation(Wallet wallet, Transaction first, CheckedPlan plan, Draft followUp) {
    Selection.Next next = plan.pick.next().get();
    ImmutableList.Builder<TransactionOutPoint> outPoints = ImmutableList.builder();
    Utxos.join(ImmutableList.of(), next.inputs().candidates())
        .forEach(coin -> outPoints.add(Utxos.outPoint(coin)));
    if (next.spendsChange()) {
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
    remarks = followUp.change.isZero() ? planned.changeless() : planned;
  }

  CheckedPlan plan(Planner planner, Pool pool) {
    List<Utxo> found = Utxos.filter(pool.optional(), coin -> coins.contains(Utxos.outPoint(coin)));
    found.sort(Utxos.LARGEST_FIRST);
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
