package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Refusal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.SendRequest;

/**
 * Steers one run of bitcoinj's fee loop to a plan. Every round gets the same coins, and a reported
 * total that makes bitcoinj create exactly the planned outputs. What is not reported is the fee.
 */
public final class FeeLoop {
  private final SendRequest request;
  private final Draft plan;
  private final Payer payer;
  private final List<TransactionOutput> candidates;
  private final List<TransactionOutput> picked;
  private final Coin firstTarget;
  private final List<Object> state;

  /** What bitcoinj's own arithmetic will arrive at. */
  private final long bitcoinjFee;

  /**
   * Starts in round one. It may rewrite the request's inputs and amounts.
   *
   * @param roundOneBytes the size of the request when bitcoinj copied it for this round
   */
  public FeeLoop(
      SendRequest request,
      Draft plan,
      List<TransactionOutput> coins,
      InputWriter inputs,
      List<TransactionOutput> candidates,
      Coin target,
      int roundOneBytes) {
    this.request = request;
    this.plan = plan;
    this.candidates = new ArrayList<>(candidates);
    firstTarget = target;
    payer = RequestTerms.payer(request);
    Transaction tx = request.tx;
    // bitcoinj adds a selection with final sequences. Where it takes its own fee from the outputs,
    // an empty selection keeps its estimates of signatures out of that fee.
    boolean plain = payer == Payer.SENDER && tx.getInputs().isEmpty() && inputs.areFinal();
    picked = plain ? coins : ImmutableList.of();
    int selected = plan.changeVsize;
    long rate = RequestTerms.feeRate(request).satPerKvB();
    long roundOneFee = rate * (roundOneBytes + selected) / 1000;
    // With no fee of its own, bitcoinj stops after round one, whose outputs it has already read.
    Refusal.refuseIf(
        payer == Payer.RECIPIENTS
            && roundOneFee == 0
            && !plan.outputs.equals(Lists.transform(tx.getOutputs(), TransactionOutput::getValue)),
        "At a fee of about zero, bitcoinj cannot take the missing amount from the recipients");
    if (!plain) {
      inputs.write(tx, coins);
    }
    bitcoinjFee =
        payer == Payer.SWEEP
            ? rate * (tx.getVsize() + selected) / 1000
            : Math.max(roundOneFee, rate * (bytes(tx) + selected) / 1000);
    if (payer == Payer.RECIPIENTS && roundOneFee > 0) {
      offsetOutputs();
    }
    state = RequestTerms.state(request);
  }

  /** Returns the size of bitcoinj's working copy of a request, which has no witnesses. */
  public static int bytes(Transaction tx) {
    return tx.messageSize()
        - (tx.hasWitnesses()
            ? 2 + tx.getInputs().stream().mapToInt(input -> input.getWitness().messageSize()).sum()
            : 0);
  }

  /**
   * bitcoinj deducts its own fee from the outputs, and that misses rounding, signatures, signature
   * operations and parents. So each output is set to where that deduction lands it on the planned
   * amount.
   */
  private void offsetOutputs() {
    int count = plan.outputs.size();
    for (int i = 0; i < count; i++) {
      Coin amount =
          plan.outputs
              .get(i)
              .add(Coin.valueOf(bitcoinjFee / count + (i == 0 ? bitcoinjFee % count : 0)));
      request.tx.replaceOutput(i, request.tx.getOutput(i).withValue(amount));
    }
  }

  /** Returns the target of round one. */
  public static Coin firstTarget(SendRequest request) {
    return request.tx.getOutputSum().subtract(request.tx.getInputSum());
  }

  /** Returns whether a call is a later round of this run rather than the start of another. */
  public boolean continuesWith(Coin target, List<TransactionOutput> offered) {
    if (payer == Payer.SWEEP
        || (payer == Payer.SENDER && target.equals(firstTarget))
        || !state.equals(RequestTerms.state(request))
        || offered.size() != candidates.size()) {
      return false;
    }
    Iterator<TransactionOutput> earlier = candidates.iterator();
    return Iterables.all(offered, output -> isSame(output, earlier.next()));
  }

  @SuppressWarnings("ReferenceEquality") // equals() merges distinct coins from a UTXOProvider.
  private static boolean isSame(TransactionOutput a, TransactionOutput b) {
    return a == b;
  }

  public CoinSelection answer(Coin target) {
    Coin total =
        payer == Payer.SWEEP
            ? plan.outputs.get(0).add(Coin.valueOf(bitcoinjFee))
            : target.add(plan.change);
    return new CoinSelection(picked) {
      @Override
      public Coin totalValue() {
        return total;
      }
    };
  }
}
