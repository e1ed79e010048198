package dev.coinpicker;

import dev.coinpicker.internal.sending.Bypass;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;

/** The selector that {@link CoinPicker#bypass} puts on a request. */
final class StockSelector implements CoinSelector {
  private final Bypass bypass;

  StockSelector(Bypass bypass) {
    this.bypass = bypass;
  }

  @Override
  public CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    return Refusals.undeclared(() -> bypass.select(target, candidates));
  }
}
