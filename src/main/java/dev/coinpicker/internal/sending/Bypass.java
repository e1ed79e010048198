package dev.coinpicker.internal.sending;

import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.planning.Guards;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import java.nio.ByteBuffer;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** Leaves one request to bitcoinj's own selector, or the app's, but keeps the guarded coins out. */
public final class Bypass {
  private final Configurer picker;
  private final Wallet wallet;
  private final SendRequest request;
  private final CoinSelector selector;

  public Bypass(
      Configurer picker, Wallet wallet, SendRequest request, @Nullable CoinSelector appSelector) {
    this.picker = picker;
    this.wallet = wallet;
    this.request = request;
    selector = appSelector != null ? appSelector : wallet.getCoinSelector();
    Referee.exempt(request.tx);
  }

  public CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    Refusal.refuseIf(
        request.emptyWallet && !request.tx.getInputs().isEmpty(),
        "bitcoinj would give the pre-added inputs of a sweep to the miner; use prepare");
    WalletKeys keys = new WalletKeys(wallet);
    Guards guards = new Guards(picker.configure(wallet).settings, keys.authors.heldByOthers());
    for (TransactionInput input : request.tx.getInputs()) {
      check(guards, input.getOutpoint(), keys.authors.spentBy(input), "pre-added");
    }
    CoinSelection selection =
        selector.select(
            target,
            Utxos.filter(candidates, coin -> guards.against(new WalletUtxo(coin, keys)) == null));
    // An app's selector may answer with coins of its own choice, whatever it was offered.
    for (TransactionOutput coin : selection.outputs()) {
      check(guards, Utxos.outPoint(new WalletUtxo(coin, keys)), coin, "selected");
    }
    return selection;
  }

  private static void check(
      Guards guards, TransactionOutPoint outPoint, @Nullable TransactionOutput coin, String how) {
    LeftOut.Reason guard =
        guards.against(outPoint, coin == null ? null : ByteBuffer.wrap(coin.getScriptBytes()));
    if (guard != null) {
      throw new Refusal.Unsupported(outPoint + " is " + how + ", but it is " + guard.description());
    }
  }
}
