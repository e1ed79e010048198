package dev.coinpicker;

import dev.coinpicker.internal.sending.BoundRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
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
    send.install(this);
  }

  /** Returns the request to hand to {@code sendCoins}. */
  public SendRequest request() {
    return send.request();
  }

  /** Returns what sending would do, as long as wallet and request stay as they are. */
  public Plan preview() throws InsufficientMoneyException {
    return new Plan(Refusals.translating(send::preview));
  }

  /**
   * Plans now, and keeps the plan's coins from every other send that goes through a picker, until
   * this one is committed, {@link #release()} is called or the time is up. Until then the send is
   * this very plan, or is refused: if the request was edited, or a coin was frozen or spent by
   * other means. Calling it again renews the hold. Holds are not saved with the wallet.
   */
  public Plan hold(Duration duration) throws InsufficientMoneyException {
    return new Plan(Refusals.translating(() -> send.hold(duration)));
  }

  /** Ends the hold, if there is one. The request can still be sent, and is then planned afresh. */
  public void release() {
    send.release();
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
    return Refusals.undeclared(() -> send.select(target, candidates));
  }
}
