package dev.coinpicker.internal.wallet;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Iterables;
import dev.coinpicker.internal.planning.Draft;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.SendRequest;

/**
 * Steers one run of bitcoinj's fee loop to a plan. Every round gets the same coins, and a reported
 * total that makes bitcoinj create exactly the planned outputs. What is not reported is the fee.
 */
final class FeeLoop {
  private final SendRequest request;
  private final Draft plan;
  private final Payer payer;
  private final List<TransactionOutput> candidates;
  private final List<TransactionOutput> picked = new ArrayList<>();
  private final long bitcoinjFee;
  private final List<Object> state;

  /**
   * Starts in round one. When the recipients pay, this may rewrite the request's output amounts.
   */
  FeeLoop(SendRequest request, Draft plan, List<TransactionOutput> candidates) {
    this.request = request;
    this.plan = plan;
    this.candidates = new ArrayList<>(candidates);
    payer = Requests.payer(request);
    List<TransactionInput> preAdded = request.tx.getInputs();
    // bitcoinj charges for pre-added inputs as they stand, without their signatures.
    int vsize = plan.vsize;
    for (int i = 0; i < plan.inputs.size(); i++) {
      Utxo coin = plan.inputs.get(i);
      if (i < preAdded.size()) {
        vsize += preAdded.get(i).messageSize() - coin.vsize();
      } else {
        picked.add(((WalletUtxo) coin).output);
      }
    }
    bitcoinjFee = Requests.feeRate(request).satPerKvB() * vsize / 1000;
    checkState(bitcoinjFee <= plan.fee.value, "bitcoinj would charge more than was planned");
    if (payer == Payer.RECIPIENTS) {
      offsetOutputs();
    }
    state = stateOf(request);
  }

  /**
   * bitcoinj deducts its own fee from the outputs, and that misses rounding, pre-added signatures
   * and parents. So each output is set to where that deduction lands it on the planned amount.
   */
  private void offsetOutputs() {
    int count = plan.outputs.size();
    for (int i = 0; i < count; i++) {
      Coin amount =
          plan.outputs
              .get(i)
              .add(Coin.valueOf(bitcoinjFee / count + (i == 0 ? bitcoinjFee % count : 0)));
      TransactionOutput output = request.tx.getOutput(i);
      if (!amount.equals(output.getValue())) {
        // With no fee of its own, bitcoinj stops after round one, whose outputs it has already
        // read.
        Refusal.refuseIf(
            bitcoinjFee == 0,
            "At a fee of zero, bitcoinj cannot take the missing amount from the recipients");
        request.tx.replaceOutput(i, output.withValue(amount));
      }
    }
  }

  /** Returns the target of round one. */
  static Coin firstTarget(SendRequest request) {
    return request.tx.getOutputSum().subtract(request.tx.getInputSum());
  }

  /** Returns whether a call is a later round of this run rather than the start of another. */
  boolean continuesWith(Coin target, List<TransactionOutput> offered) {
    if (payer == Payer.SWEEP
        || (payer == Payer.SENDER && target.equals(firstTarget(request)))
        || !state.equals(stateOf(request))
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

  private static List<Object> stateOf(SendRequest request) {
    return Arrays.asList(
        ByteBuffer.wrap(request.tx.serialize()),
        Requests.feeRate(request),
        Requests.payer(request),
        request.changeAddress);
  }

  CoinSelection answer(Coin target) {
    Coin total =
        payer == Payer.SWEEP
            ? plan.outputs.get(0).add(Coin.valueOf(bitcoinjFee))
            : target.add(plan.change);
    if (payer == Payer.SENDER) {
      checkState(
          total.value <= Utxos.value(plan.inputs) - request.tx.getInputSum().value,
          "bitcoinj asks for a higher fee than was planned");
    }
    return new CoinSelection(picked) {
      @Override
      public Coin totalValue() {
        return total;
      }
    };
  }
}
