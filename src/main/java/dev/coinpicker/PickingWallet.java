package dev.coinpicker;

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
final class PickingWallet extends Wallet {
  private final CoinPicker picker;

  PickingWallet(Network network, KeyChainGroup keys, CoinPicker picker) {
    super(network, keys);
    this.picker = picker;
    addExtension(new WalletSettings(this));
  }

  @Override
  public void completeTx(SendRequest request) throws InsufficientMoneyException {
    CoinSelector original = request.coinSelector;
    RequestSnapshot snapshot = new RequestSnapshot(request);
    if (!(original instanceof PreparedSend && ((PreparedSend) original).isFor(this, request))) {
      picker.prepare(this, request);
    }
    try {
      super.completeTx(request);
    } catch (InsufficientMoneyException | RuntimeException e) {
      snapshot.restore();
      request.coinSelector = original;
      throw e;
    }
  }
}
