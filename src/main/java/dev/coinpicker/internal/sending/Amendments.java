package dev.coinpicker.internal.sending;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.record.HeldCoins;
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
public final class Amendments {
  private final Configurer picker;
  private final Wallet wallet;

  public Amendments(Configurer picker, Wallet wallet) {
    this.picker = picker;
    this.wallet = requireNonNull(wallet);
  }

  public BoundRequest bump(Transaction tx, FeeRate rate) {
    return withSnapshot(
        snapshot -> {
          Original original = new Original(snapshot, tx.getTxId());
          return send(Bump.request(original, rate), new Bump(original));
        });
  }

  public BoundRequest cancel(Transaction tx, FeeRate rate) {
    return withSnapshot(
        snapshot -> {
          Original original = new Original(snapshot, tx.getTxId());
          return send(original.request(rate), new Cancel(original));
        });
  }

  public BoundRequest speedUp(Transaction tx, FeeRate rate, @Nullable Coin fee) {
    SpeedUp intent = new SpeedUp(tx.getTxId(), fee);
    return withSnapshot(snapshot -> send(intent.request(snapshot, rate), intent));
  }

  public BoundRequest consolidate(FeeRate rate, Coin budget) {
    return send(Requests.at(rate, 1), new Consolidate(budget));
  }

  private BoundRequest withSnapshot(Function<Snapshot, BoundRequest> make) {
    return WalletLock.holding(
        wallet,
        () ->
            make.apply(
                new Snapshot(
                    new WalletKeys(wallet),
                    picker.configure(wallet),
                    ImmutableList.of(),
                    HeldCoins.ofOthers(wallet))));
  }

  private BoundRequest send(SendRequest request, Intent intent) {
    return new BoundRequest(picker, wallet, request, intent, null, new HeldPlan(wallet));
  }
}
