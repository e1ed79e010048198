package dev.coinpicker;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;

/**
 * A selector that is bound to no request, so it learns the fee only from bitcoinj's rising targets.
 * That fee never falls, so a later round keeps the coins of the round before and at most adds some.
 */
final class PlainSelector implements CoinSelector {
  private final CoinPicker picker;
  private final Wallet wallet;
  private final FeeRate rate;

  /** bitcoinj runs all the rounds of a send on one thread. */
  @SuppressWarnings("ThreadLocalUsage") // Per selector on purpose; an entry lives for one send.
  private final ThreadLocal<Round> lastRound = new ThreadLocal<>();

  PlainSelector(CoinPicker picker, Wallet wallet, FeeRate rate) {
    this.picker = picker;
    this.wallet = wallet;
    this.rate = rate;
  }

  @Override
  public CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    Round last = lastRound.get();
    lastRound.remove();
    // The parents' fee cannot be paid without knowing the request.
    Strategy strategy = picker.strategy(wallet, Settings.NONE.with(Setting.PAY_FOR_PARENTS, false));
    WalletKeys keys = new WalletKeys(wallet);
    Pool pool =
        new Eligibility(wallet, keys, strategy.settings, rate).sort(candidates, ImmutableList.of());
    if (target.equals(BitcoinNetwork.MAX_MONEY)) {
      return new CoinSelection(everything(pool, rate));
    }
    List<Utxo> kept =
        last != null && last.leadsTo(target, pool, rate) ? last.coins : ImmutableList.of();
    if (!kept.isEmpty() && Utxos.value(kept) >= target.value) {
      return new CoinSelection(outputs(kept));
    }
    List<Utxo> eligible = eligible(pool);
    try {
      List<Utxo> coins = pick(strategy, keys, pool, target, kept);
      lastRound.set(new Round(target, eligible, coins));
      return new CoinSelection(outputs(coins));
    } catch (InsufficientMoneyException e) {
      // The guess at the outputs may have been too high. bitcoinj has the last word.
      return new CoinSelection(everything(pool, rate));
    }
  }

  /** Plans for one usual recipient and change, on top of the coins of the round before. */
  private List<Utxo> pick(
      Strategy strategy, WalletKeys keys, Pool pool, Coin target, List<Utxo> kept)
      throws InsufficientMoneyException {
    long amount = Math.max(0, target.value);
    if (!kept.isEmpty()) {
      Set<Utxo> keep = new HashSet<>(kept);
      pool.confirmed.removeIf(keep::contains);
      pool.unconfirmed.removeIf(keep::contains);
      pool.required.clear();
      pool.required.addAll(kept);
      // This target already holds the fee for the kept inputs.
      amount = Math.max(0, amount - rate.fee(Utxos.vsize(kept)).value);
    }
    Spend spend =
        Spend.of(
                ImmutableList.of(Payment.of(new byte[22], Coin.valueOf(amount).add(rate.fee(34)))),
                rate)
            .withHistory(PaymentHistory.of(wallet, keys));
    return new Planner(strategy, pool, spend, Payer.SENDER, keys.secret()).plan().inputs();
  }

  /** Returns the eligible coins that are worth spending. */
  static List<TransactionOutput> everything(Pool pool, FeeRate rate) {
    List<Utxo> coins = new ArrayList<>(pool.optional());
    coins.removeIf(coin -> coin.value().value * 1000 <= rate.satPerKvB() * coin.type().vsize());
    coins.addAll(0, pool.required);
    return outputs(coins);
  }

  private static List<Utxo> eligible(Pool pool) {
    return Lists.newArrayList(Iterables.concat(pool.required, pool.optional()));
  }

  private static List<TransactionOutput> outputs(List<Utxo> coins) {
    return Lists.transform(coins, coin -> ((WalletUtxo) coin).output);
  }

  private static final class Round {
    final Coin target;
    final long eligibleValue;
    final List<Utxo> coins;

    Round(Coin target, List<Utxo> eligible, List<Utxo> coins) {
      this.target = target;
      this.eligibleValue = Utxos.value(eligible);
      this.coins = coins;
    }

    /**
     * Mistaking a new send for a later round is safe: the coins are still eligible and priced
     * afresh.
     */
    boolean leadsTo(Coin next, Pool pool, FeeRate rate) {
      long raise = next.value - target.value;
      List<Utxo> eligible = eligible(pool);
      if (raise < 0 || raise > rate.fee(100_000).value || Utxos.value(eligible) != eligibleValue) {
        return false;
      }
      Set<TransactionOutput> offered = Sets.newIdentityHashSet();
      offered.addAll(outputs(coins));
      eligible.forEach(coin -> offered.remove(((WalletUtxo) coin).output));
      return offered.isEmpty();
    }
  }
}
