package dev.coinpicker;

import dev.coinpicker.internal.bitcoinj.Answer;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.sending.PlainSelector;
import dev.coinpicker.model.FeeRate;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;

/** The selector that {@link CoinPicker#selector} returns. */
final class ReusableSelector implements CoinSelector {
  final Configurer picker;
  private final PlainSelector plain;

  ReusableSelector(Configurer picker, Wallet wallet, FeeRate rate) {
    this.picker = picker;
    plain = new PlainSelector(picker, wallet, rate);
  }

  @Override
  public CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    PlainSelector.Round round = Refusals.undeclared(() -> plain.round(target, candidates));
    return new Answer(Refusals.undeclared(round::coins)) {
      @Override
      protected List<TransactionOutput> send(int totalReads) {
        return Refusals.undeclared(() -> round.send(totalReads));
      }

      @Override
      protected void built() {
        plain.endSend();
      }
    };
  }
}
