package dev.coinpicker.internal.wallet;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.FeeRate;
import java.util.function.Function;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * Makes the sends that come with a request of their own. What cannot be done at all is refused at
 * once.
 */
public final class Sends {
  private final Configurer picker;
  private final Wallet wallet;

  public Sends(Configurer picker, Wallet wallet) {
    this.picker = picker;
    this.wallet = requireNonNull(wallet);
  }

  public Send bump(Transaction tx, FeeRate rate) {
    return withSnapshot(
        snapshot -> {
          Original original = new Original(snapshot, tx.getTxId());
          return send(Bump.request(original, rate), new Bump(original));
        });
  }

  public Send cancel(Transaction tx, FeeRate rate) {
    return withSnapshot(
        snapshot -> {
          Original original = new Original(snapshot, tx.getTxId());
          return send(original.request(rate), new Cancel(original));
        });
  }

  public Send speedUp(Transaction tx, FeeRate rate, @Nullable Coin fee) {
    SpeedUp intent = new SpeedUp(tx.getTxId(), fee);
    return withSnapshot(snapshot -> send(intent.request(snapshot, rate), intent));
  }

  public Send consolidate(FeeRate rate, Coin budget) {
    return send(Requests.at(rate, 1), new Consolidate(budget));
  }

  private Send withSnapshot(Function<Snapshot, Send> make) {
    return Snapshot.underLock(
        wallet,
        () ->
            make.apply(
                new Snapshot(
                    new WalletKeys(wallet),
                    picker.configure(wallet),
                    ImmutableList.of(),
                    Holds.ofOthers(wallet))));
  }

  private Send send(SendRequest request, Intent intent) {
    return new Send(picker, wallet, request, intent, null, new Hold(wallet));
  }
}
