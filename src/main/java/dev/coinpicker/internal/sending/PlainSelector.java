package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.bitcoinj.Caller;
import dev.coinpicker.internal.mempool.Sizes;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.internal.record.HeldCoins;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;

/**
 * A selector that is bound to no request, so it learns the fee only from bitcoinj's rising targets.
 * That fee never falls, so a later round keeps the coins of the round before and at most adds some.
 */
public final class PlainSelector implements CoinSelector {
  /** The size of a P2PKH output, the largest usual one. */
  private static final int USUAL_OUTPUT_VSIZE = 34;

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
    Configuration config =
        picker.configure(wallet, settings -> settings.with(Setting.PAY_FOR_PARENTS, false));
    Snapshot snapshot =
        new Snapshot(new WalletKeys(wallet), config, candidates, HeldCoins.ofOthers(wallet));
    Pool pool = snapshot.pool(Scope.NONE);
    boolean wantsAll = target.equals(BitcoinNetwork.MAX_MONEY);
    Round previous = !wantsAll && last != null && last.leadsTo(target, pool, rate) ? last : null;
    if (previous == null) {
      checkPreAdded(snapshot, candidates, wantsAll);
    }
    if (wantsAll) {
      return everything(snapshot, pool, Coin.ZERO);
    }
    List<Utxo> kept = previous == null ? ImmutableList.of() : previous.coins;
    if (previous != null && Utxos.value(kept) >= target.value) {
      checkFee(
          snapshot,
          pool,
          kept,
          target.subtract(previous.firstTarget),
          Utxos.value(kept) - target.value);
      return selection(kept);
    }
    try {
      List<Utxo> coins = pick(snapshot, pool, target, kept);
      lastRound.set(
          new Round(
              previous == null ? target : previous.firstTarget, target, eligible(pool), coins));
      return selection(coins);
    } catch (Refusal.Shortage e) {
      // The guess at the outputs may have been too high. bitcoinj has the last word.
      return everything(snapshot, pool, target);
    }
  }

  /** A coin that bitcoinj could have offered, but did not, is an input of the request already. */
  private void checkPreAdded(
      Snapshot snapshot, List<TransactionOutput> candidates, boolean sweeps) {
    if (wallet.getUTXOProvider() != null || !Caller.isDirectSend()) {
      return;
    }
    List<TransactionOutput> all = wallet.calculateAllSpendCandidates(true, false);
    Set<TransactionOutput> missing = Sets.newIdentityHashSet();
    if (all.size() > candidates.size()) {
      missing.addAll(all);
      candidates.forEach(missing::remove);
    }
    for (TransactionOutput output :
        Sets.filter(missing, coin -> wallet.canSignFor(coin.getScriptPubKey()))) {
      Refusal.refuseIf(
          sweeps, "bitcoinj would give the pre-added inputs of a sweep to the miner; use prepare");
      LeftOut.Reason guard = snapshot.guards.against(new WalletUtxo(output, snapshot.keys));
      if (guard != null) {
        throw new Refusal.Unsupported(
            output.getOutPointFor() + " is pre-added, but it is " + guard.description());
      }
    }
  }

  /** Plans for one usual recipient and change, on top of the coins of the round before. */
  private List<Utxo> pick(Snapshot snapshot, Pool pool, Coin target, List<Utxo> kept) {
    // A later target already holds the fee for the kept inputs.
    Coin amount = Coin.valueOf(Math.max(0, target.value - rate.fee(Sizes.estimate(kept)).value));
    Target guess =
        Target.withUnknownChange(
            spend(amount.add(rate.fee(USUAL_OUTPUT_VSIZE)), rate), Payer.SENDER);
    return snapshot
        .planner(kept.isEmpty() ? pool : pool.requiring(kept), guess)
        .plan()
        .draft
        .inputs;
  }

  /**
   * The rise of the target is the fee for the real outputs, and bitcoinj adds change that is dust
   * to it.
   */
  private void checkFee(Snapshot snapshot, Pool pool, List<Utxo> inputs, Coin fee, long change) {
    if (fee.isPositive() && Caller.isSend()) {
      long dust = change < spend(Coin.ZERO, rate).leastChange().amount().value ? change : 0;
      long implied = (fee.value * 1000 + 999) / Math.max(1, rate.satPerKvB());
      int usual =
          spend(Coin.ZERO, rate).baseVsize() - 1 + Sizes.estimate(inputs) + USUAL_OUTPUT_VSIZE;
      // No transaction is that large, so the request has a higher rate than this selector.
      int vsize =
          (int)
              (implied > Transaction.MAX_STANDARD_TX_SIZE
                  ? usual
                  : Math.max(implied, Sizes.estimate(inputs)));
      sweeper(snapshot, pool, rate).checkLimits(inputs, fee.add(Coin.valueOf(dust)), vsize);
    }
  }

  /**
   * Answers with all that is worth spending, unless bitcoinj would make of it a send that breaks a
   * limit.
   */
  private CoinSelection everything(Snapshot snapshot, Pool pool, Coin target) {
    boolean sends = Caller.isSend();
    Planner sweeper = sweeper(snapshot, sends ? pool : pool.forBalance(), rate);
    List<Utxo> coins = sweeper.spendable();
    if (Utxos.value(coins) >= target.value && sends) {
      sweeper.plan();
    }
    return selection(coins);
  }

  /** Returns the planner of a sweep to one usual recipient. */
  static Planner sweeper(Snapshot snapshot, Pool pool, FeeRate rate) {
    return snapshot.planner(pool, Target.withUnknownChange(spend(Coin.ZERO, rate), Payer.SWEEP));
  }

  private static Spend spend(Coin amount, FeeRate rate) {
    return Spend.of(
        ImmutableList.of(
            Payment.of(ScriptBuilder.createP2WPKHOutputScript(new byte[20]).program(), amount)),
        rate);
  }

  static CoinSelection selection(List<Utxo> coins) {
    return new CoinSelection(Lists.transform(coins, WalletUtxo::output));
  }

  private static List<Utxo> eligible(Pool pool) {
    return Utxos.concat(pool.required, pool.optional());
  }

  private static final class Round {
    final Coin firstTarget;
    final Coin target;
    final long eligibleValue;
    final List<Utxo> coins;

    Round(Coin firstTarget, Coin target, List<Utxo> eligible, List<Utxo> coins) {
      this.firstTarget = firstTarget;
      this.target = target;
      this.eligibleValue = Utxos.value(eligible);
      this.coins = coins;
    }

    /** Mistaking a new send for a later round loses no money: the coins are still eligible. */
    boolean leadsTo(Coin next, Pool pool, FeeRate rate) {
      long raise = next.value - target.value;
      List<Utxo> eligible = eligible(pool);
      // In a send any rise may be a fee, which then has to meet the caps.
      if (raise < 0
          || raise > Math.max(rate.fee(100_000).value, Caller.isSend() ? eligibleValue : 0)
          || Utxos.value(eligible) != eligibleValue) {
        return false;
      }
      Set<TransactionOutput> offered = Sets.newIdentityHashSet();
      offered.addAll(Lists.transform(coins, WalletUtxo::output));
      eligible.forEach(coin -> offered.remove(WalletUtxo.output(coin)));
      return offered.isEmpty();
    }
  }
}
