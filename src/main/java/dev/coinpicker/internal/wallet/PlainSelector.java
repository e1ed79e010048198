package dev.coinpicker.internal.wallet;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;

/**
 * A selector that is bound to no request, so it learns the fee only from bitcoinj's rising targets.
 * That fee never falls, so a later round keeps the coins of the round before and at most adds some.
 */
public final class PlainSelector implements CoinSelector {
  private final Configurer picker;
  private final Wallet wallet;
  private final FeeRate rate;

  /** bitcoinj runs all the rounds of a send on one thread. */
  @SuppressWarnings("ThreadLocalUsage") // Per selector on purpose; an entry lives for one send.
  private final ThreadLocal<Round> lastRound = new ThreadLocal<>();

  public PlainSelector(Configurer picker, Wallet wallet, FeeRate rate) {
    this.picker = picker;
    this.wallet = wallet;
    this.rate = rate;
  }

  @Override
  public CoinSelection select(Coin target, List<TransactionOutput> candidates) {
    Round last = lastRound.get();
    lastRound.remove();
    // The parents' fee cannot be paid without knowing the request.
    Snapshot snapshot =
        new Snapshot(
            wallet, picker.configure(wallet, Settings.NONE.with(Setting.PAY_FOR_PARENTS, false)));
    Pool pool = snapshot.pool(candidates, rate, null, ImmutableList.of(), ImmutableList.of());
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
      List<Utxo> coins = pick(snapshot, pool, target, kept);
      lastRound.set(new Round(target, eligible, coins));
      return new CoinSelection(outputs(coins));
    } catch (Refusal.Shortage e) {
      // The guess at the outputs may have been too high. bitcoinj has the last word.
      return new CoinSelection(everything(pool, rate));
    }
  }

  /** Plans for one usual recipient and change, on top of the coins of the round before. */
  private List<Utxo> pick(Snapshot snapshot, Pool pool, Coin target, List<Utxo> kept) {
    // A later target already holds the fee for the kept inputs.
    long amount = Math.max(0, target.value - rate.fee(Utxos.vsize(kept)).value);
    Spend spend =
        Spend.of(
            ImmutableList.of(Payment.of(new byte[22], Coin.valueOf(amount).add(rate.fee(34)))),
            rate);
    return snapshot
        .planner(kept.isEmpty() ? pool : pool.requiring(kept), spend, Payer.SENDER)
        .plan()
        .draft
        .inputs;
  }

  /** Returns the eligible coins that are worth spending. */
  static List<TransactionOutput> everything(Pool pool, FeeRate rate) {
    List<Utxo> coins = new ArrayList<>(pool.optional());
    coins.removeIf(coin -> coin.value().value * 1000 <= rate.satPerKvB() * coin.vsize());
    coins.addAll(0, pool.required);
    return outputs(coins);
  }

  private static List<Utxo> eligible(Pool pool) {
    return Utxos.concat(pool.required, pool.optional());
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
