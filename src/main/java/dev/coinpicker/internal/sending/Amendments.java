package dev.coinpicker.internal.sending;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.bitcoinj.SharedConfidence;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * Makes the sends that come with a request of their own, and takes sends back. What cannot be done
 * at all is refused at once.
 */
public final class Amendments {
  private final Configurer picker;
  private final Wallet wallet;

  public Amendments(Configurer picker, Wallet wallet) {
    this.picker = picker;
    this.wallet = requireNonNull(wallet);
  }

  public BoundRequest bump(Transaction tx, List<Payment> added, FeeRate rate) {
    return withSnapshot(
        settings -> settings,
        snapshot -> {
          Original original = new Original(snapshot, tx.getTxId());
          Bump bump = new Bump(original, added);
          return send(bump.order(original, rate), bump);
        });
  }

  public BoundRequest cancel(Transaction tx, FeeRate rate) {
    return withSnapshot(
        settings -> settings,
        snapshot -> {
          Original original = new Original(snapshot, tx.getTxId());
          return send(Cancel.order(original, rate), new Cancel(original));
        });
  }

  public BoundRequest speedUp(Transaction tx, FeeRate rate, @Nullable Coin fee) {
    SpeedUp intent = new SpeedUp(tx.getTxId(), fee);
    return withSnapshot(intent::adjust, snapshot -> send(intent.order(snapshot, rate), intent));
  }

  public BoundRequest consolidate(FeeRate rate, Coin budget) {
    return send(new Order(Requests.at(rate, 1)), new Consolidate(budget));
  }

  /** Returns the transactions that the wallet has given up. */
  public List<Transaction> abandon(Transaction tx) {
    List<Transaction> gone =
        withSnapshot(settings -> settings, snapshot -> Abandon.run(snapshot, tx.getTxId()));
    gone.forEach(SharedConfidence::announce);
    return gone;
  }

  private <T> T withSnapshot(UnaryOperator<Settings> adjustment, Function<Snapshot, T> work) {
    return WalletLock.holding(
        wallet,
        () -> {
          WalletKeys keys = new WalletKeys(wallet);
          return work.apply(
              new Snapshot(
                  keys,
                  picker.configure(wallet, adjustment),
                  ImmutableList.of(),
                  keys.authors.heldByOthers()));
        });
  }

  private BoundRequest send(Order order, Intent intent) {
    return new BoundRequest(picker, wallet, order, intent, null);
  }
}
