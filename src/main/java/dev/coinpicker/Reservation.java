package dev.coinpicker;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;

/** The coins that an earlier plan set aside for its follow-up. */
final class Reservation {
  final ImmutableList<TransactionOutPoint> coins;
  private final Selection remarks;

  /** Reads the follow-up of a plan whose transaction has been completed. */
  Reservation(Wallet wallet, Transaction first, Plan plan, FollowUp followUp) {
    ImmutableList.Builder<TransactionOutPoint> outPoints = ImmutableList.builder();
    followUp.inputs().forEach(coin -> outPoints.add(WalletUtxo.outPoint(coin)));
    if (followUp.spendsChange()) {
      int index =
          Iterables.indexOf(
              first.getOutputs(),
              output -> output.getValue().equals(plan.change()) && output.isMine(wallet));
      checkState(index >= 0, "the first transaction has lost its change");
      outPoints.add(new TransactionOutPoint(index, first.getTxId()));
    }
    coins = outPoints.build();
    Selection planned =
        Selection.of(ImmutableList.of())
            .by(plan.algorithm())
            .finished(plan.searchFinished())
            .note("this is the planned follow-up");
    remarks = followUp.change().isZero() ? planned.changeless() : planned;
  }

  Plan plan(Planner planner, Pool pool) throws InsufficientMoneyException {
    List<Utxo> found = new ArrayList<>(pool.optional());
    found.removeIf(coin -> !coins.contains(WalletUtxo.outPoint(coin)));
    found.sort(Utxos.LARGEST_FIRST);
    Optional<Plan> plan =
        found.size() == coins.size() && pool.required.isEmpty()
            ? planner.accept(found, remarks)
            : Optional.empty();
    return plan.isPresent()
        ? plan.get()
        : planner
            .plan()
            .withNote("planned afresh: the coins set aside for this follow-up cannot pay it");
  }
}
