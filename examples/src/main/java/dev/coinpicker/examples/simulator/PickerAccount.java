package dev.coinpicker.examples.simulator;

import dev.coinpicker.CoinPicker;
import dev.coinpicker.FollowUp;
import dev.coinpicker.Plan;
import dev.coinpicker.examples.common.OfflineWallet;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.wallet.Wallet;

/** Pays through {@link CoinPicker#plan}, which prices exactly as a wallet's send does. */
final class PickerAccount implements Account {
  private final CoinPicker picker;
  private final boolean feeFree;
  private final SimulatedCoins coins = new SimulatedCoins();
  private final List<PastPayment> history = new ArrayList<>();
  private long nanos;

  PickerAccount(CoinPicker picker, boolean feeFree) {
    this.picker = picker;
    this.feeFree = feeFree;
  }

  @Override
  public void deposit(long satoshis, int height) {
    coins.add(satoshis, height);
  }

  @Override
  public List<Sent> pay(Spend asked, int height) {
    Spend spend = asked.withHistory(history);
    if (feeFree) {
      spend = spend.withChange(Payment.of(OfflineWallet.STRANGER, Coin.SATOSHI), InputType.P2WPKH);
    }
    Plan plan;
    long start = System.nanoTime();
    try {
      plan = picker.plan(coins.before(height), spend);
    } catch (InsufficientMoneyException | Wallet.TransactionCompletionException refused) {
      return List.of();
    } finally {
      nanos += System.nanoTime() - start;
    }
    Sent first =
        new Sent(
            coins.spend(plan.inputs()),
            plan.outputs(),
            plan.changes(),
            plan.fee().value,
            List.of());
    FollowUp next = plan.followUp().orElse(null);
    remember(first, next == null || !next.spendsChange(), height);
    if (next == null) {
      return List.of(first);
    }
    List<Long> inputs = new ArrayList<>(coins.spend(next.inputs()));
    if (next.spendsChange()) {
      inputs.add(plan.change().value);
    }
    List<Coin> amounts =
        next.payments().stream().map(position -> asked.upcoming().get(position).amount()).toList();
    List<Coin> change = next.change().isZero() ? List.of() : List.of(next.change());
    Sent second = new Sent(inputs, amounts, change, next.fee().value, next.payments());
    remember(second, true, height);
    return List.of(first, second);
  }

  private void remember(Sent sent, boolean keepChange, int height) {
    if (keepChange) {
      sent.changes().forEach(change -> coins.add(change.value, height));
    }
    history.add(
        PastPayment.of(
            sent.payments().stream().reduce(Coin.ZERO, Coin::add),
            FeeRate.of(Coin.valueOf(sent.fee()), sent.vsize())));
    if (history.size() > Spend.HISTORY_LENGTH) {
      history.remove(0);
    }
  }

  @Override
  public LongStream coinValues() {
    return coins.values();
  }

  @Override
  public long selectionNanos() {
    return nanos;
  }
}
