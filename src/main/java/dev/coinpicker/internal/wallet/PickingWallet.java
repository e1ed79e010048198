package dev.coinpicker.internal.wallet;

import java.util.function.BiConsumer;
import org.bitcoinj.base.Network;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

/**
 * A wallet whose every send goes through a picker. {@code Wallet.coinSelector} is final, hence the
 * subclass.
 */
public final class PickingWallet extends Wallet {
  private final BiConsumer<Wallet, SendRequest> preparer;

  /** The preparer puts a selector on a request that does not have its own yet. */
  public PickingWallet(
      Network network, KeyChainGroup keys, BiConsumer<Wallet, SendRequest> preparer) {
    super(network, keys);
    this.preparer = preparer;
  }

  @Override
  public void completeTx(SendRequest request) throws InsufficientMoneyException {
    CoinSelector original = request.coinSelector;
    RequestSnapshot snapshot = new RequestSnapshot(request);
    preparer.accept(this, request);
    try {
      super.completeTx(request);
    } catch (InsufficientMoneyException | RuntimeException e) {
      snapshot.restore();
      request.coinSelector = original;
      throw e;
    }
  }
}
