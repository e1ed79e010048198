package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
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
 * Steers one run of bitcoinj's fee loop to a planned transaction. Every round gets the same answer,
 * whose total makes bitcoinj add nothing that was not planned. What is not reported is the fee.
 */
public final class FeeLoop {
  private final SendRequest request;
  private final Payer payer;
  private final List<TransactionOutput> candidates;
  private final Coin firstTarget;

  /** The size of the request when bitcoinj copied it for round one. */
  private final int roundOneBytes;

  private List<TransactionOutput> picked = ImmutableList.of();
  private Coin change = Coin.ZERO;
  private List<Object> state = ImmutableList.of();

  /** Starts in round one, before the request is touched. */
  public FeeLoop(SendRequest request, List<TransactionOutput> candidates, Coin target) {
    this.request = request;
    this.candidates = new ArrayList<>(candidates);
    firstTarget = target;
    payer = RequestTerms.payer(request);
    roundOneBytes = bytes(request.tx);
  }

  /** Returns the size of bitcoinj's working copy of a request, which has no witnesses. */
  public static int bytes(Transaction tx) {
    return tx.messageSize()
        - (tx.hasWitnesses()
            ? 2 + tx.getInputs().stream().mapToInt(input -> input.getWitness().messageSize()).sum()
            : 0);
  }

  /** Returns whether the first target was that of this request, rather than another's. */
  public boolean isForItsRequest() {
    return payer == Payer.SWEEP
        || firstTarget.equals(request.tx.getOutputSum().subtract(request.tx.getInputSum()));
  }

  /**
   * Sets the transaction to arrive at. What bitcoinj would not build by itself is written into the
   * request.
   *
   * @param outputs in their order before any shuffle; the request's own where they do not change
   * @param usualChange whether any change is one output, to the address that bitcoinj would take
   */
  public void steerTo(InputWriter inputs, List<TransactionOutput> outputs, boolean usualChange) {
    Transaction tx = request.tx;
    int asked = tx.getOutputs().size();
    boolean paymentsStay = outputs.subList(0, asked).equals(tx.getOutputs());
    long rate = RequestTerms.feeRate(request).satPerKvB();
    if (payer == Payer.SENDER && usualChange && paymentsStay && inputs.areLikeBitcoinjs(tx)) {
      picked = inputs.coins();
      change = outputs.size() > asked ? outputs.get(asked).getValue() : Coin.ZERO;
    } else {
      boolean oneRound = rate * roundOneBytes < 1000;
      // With no fee of its own, bitcoinj stops after round one, whose outputs it has already read.
      Refusal.refuseIf(
          payer == Payer.RECIPIENTS && oneRound && !paymentsStay,
          "At a rate of about zero, bitcoinj cannot take a fee or a missing amount from the recipients");
      inputs.write(tx);
      tx.clearOutputs();
      outputs.forEach(tx::addOutput);
      if (payer == Payer.SWEEP) {
        offset(rate * tx.getVsize() / 1000);
      } else if (payer == Payer.RECIPIENTS && !oneRound) {
        offset(rate * Math.max(roundOneBytes, bytes(tx)) / 1000);
      }
    }
    state = RequestTerms.state(request);
  }

  /**
   * bitcoinj deducts a fee of its own from the outputs, so each is set to where that lands it on
   * the planned amount. With no coins selected, that fee goes by the bytes alone.
   */
  private void offset(long bitcoinjFee) {
    int count = request.tx.getOutputs().size();
    for (int i = 0; i < count; i++) {
      TransactionOutput output = request.tx.getOutput(i);
      long share = bitcoinjFee / count + (i == 0 ? bitcoinjFee % count : 0);
      request.tx.replaceOutput(i, output.withValue(output.getValue().add(Coin.valueOf(share))));
    }
  }

  /** Returns whether a call is a later round of this run rather than the start of another. */
  public boolean continuesWith(Coin target, List<TransactionOutput> offered) {
    if ((payer == Payer.SENDER && target.equals(firstTarget))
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
    Coin total = target.add(change);
    return new CoinSelection(picked) {
      @Override
      public Coin totalValue() {
        return total;
      }
    };
  }
}
