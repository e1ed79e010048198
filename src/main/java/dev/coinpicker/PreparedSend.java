package dev.coinpicker;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.Ints;
import dev.coinpicker.internal.bitcoinj.Answer;
import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.internal.sending.BoundRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;

/**
 * The selector that {@link CoinPicker#prepare} puts on one request. It plans when bitcoinj
 * completes the request, under the wallet's lock, so the request may still be edited until then.
 */
public final class PreparedSend implements CoinSelector {
  final BoundRequest send;

  /** Becomes the selector of its request. */
  PreparedSend(BoundRequest send) {
    this.send = send;
    send.request().coinSelector = this;
  }

  /** Returns the request to hand to {@code sendCoins}. */
  public SendRequest request() {
    return send.request();
  }

  /**
   * Makes this send pay exactly this fee, whatever its size and the request's rate. It then does
   * not consolidate or pay for parents, and is refused if nodes would not relay it.
   *
   * @throws IllegalStateException if the request has been completed
   */
  public PreparedSend fee(Coin fee) {
    send.setFee(fee);
    return this;
  }

  /**
   * Makes only these outputs bear the fee, in equal shares. They are counted from 0, in the order
   * in which the app added them. A bump takes its increase from them too.
   *
   * @throws IllegalStateException if the request has been completed
   */
  public PreparedSend takeFeeFrom(int... outputs) {
    send.setBearers(ImmutableSet.copyOf(Ints.asList(outputs)));
    return this;
  }

  /**
   * States the size in vB that a pre-added input of somebody else's will have once it is signed.
   * That is needed where the input is not connected to its output, or that output hides a script.
   *
   * @throws IllegalStateException if the request has been completed
   */
  public PreparedSend inputSize(TransactionOutPoint input, int vsize) {
    checkArgument(
        vsize >= Sizes.EMPTY_INPUT_BYTES && vsize <= Transaction.MAX_STANDARD_TX_SIZE,
        "an input takes between 41 and 100,000 vB, not %s",
        vsize);
    send.setWeight(input, 4 * vsize);
    return this;
  }

  /** Returns what sending would do, as long as wallet and request stay as they are. */
  public Plan preview() throws InsufficientMoneyException {
    return new Plan(Refusals.translating(send::preview));
  }

  /**
   * Plans now, and keeps the plan's coins from every other send that goes through a picker, until
   * this one is committed, {@link #release()} is called or the time is up. Until then the send is
   * this very plan, or is refused: if the request was edited, or a coin was frozen or spent by
   * other means. Calling it again renews the hold. Once the request has been completed, the hold is
   * saved with the wallet, and {@link CoinPicker#holds} finds it after a restart.
   */
  public Plan hold(Duration duration) throws InsufficientMoneyException {
    return new Plan(Refusals.translating(() -> send.hold(duration)));
  }

  /** Ends the hold, if there is one. The request can still be sent, and is then planned afresh. */
  public void release() {
    Refusals.undeclared(
        () -> {
          send.release();
          return this;
        });
  }

  /**
   * Returns the plan that the transaction was built from.
   *
   * @throws IllegalStateException if the request has not been completed
   */
  public Plan plan() {
    return new Plan(send.plan());
  }

  /**
   * Prepares the transaction that {@link Plan#followUp()} describes, with this request's fee rate
   * and options. Send it after this one is committed. It holds the coins planned for it for ten
   * minutes, and spends them or, if they are gone, is planned afresh.
   *
   * @throws IllegalStateException if this request has not been completed
   */
  public Optional<PreparedSend> followUp() {
    return Refusals.undeclared(send::followUp).map(PreparedSend::new);
  }

  /** For bitcoinj to call. To ask for a balance, use {@link CoinPicker#selector} instead. */
  @Override
  public CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    if (!target.equals(BitcoinNetwork.MAX_MONEY)) {
      return Refusals.undeclared(() -> send.select(target, candidates));
    }
    List<TransactionOutput> balance = Refusals.undeclared(() -> send.balance(candidates));
    if (!request().emptyWallet) {
      return new CoinSelection(balance);
    }
    List<TransactionOutput> asked = new ArrayList<>(request().tx.getOutputs());
    return new Answer(balance) {
      @Override
      protected List<TransactionOutput> send(int totalReads) {
        return Refusals.undeclared(() -> send.sweep(asked, candidates));
      }

      @Override
      protected Coin total(List<TransactionOutput> given) {
        // bitcoinj writes this into the output, which the sweep has set by now.
        return request().tx.getOutput(0).getValue();
      }
    };
  }
}
