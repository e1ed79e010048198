package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.bitcoinj.Answer;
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
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * A selector that is bound to no request, so it learns the fee only from bitcoinj's rising targets.
 * That fee never falls, so a later round keeps the coins of the round before and at most adds some.
 */
public final class PlainSelector {
  /** The size of a P2PKH output, the largest usual one. */
  private static final int USUAL_OUTPUT_VSIZE = 34;

  private final Configurer picker;
  private final Wallet wallet;
  private final FeeRate rate;

  /** bitcoinj runs all the rounds of a send on one thread. */
  @SuppressWarnings("ThreadLocalUsage") // Per selector on purpose; an entry lives for one send.
  private final ThreadLocal<Earlier> earlier = new ThreadLocal<>();

  public PlainSelector(Configurer picker, Wallet wallet, FeeRate rate) {
    this.picker = picker;
    this.wallet = wallet;
    this.rate = rate;
  }

  public Round round(Coin target, List<TransactionOutput> candidates) {
    return new Round(target, candidates);
  }

  public void endSend() {
    earlier.remove();
  }

  /** One call. It leaves something for the next only once it is known to be more than a query. */
  public final class Round {
    private final Coin target;
    private final List<TransactionOutput> candidates;
    private final Snapshot snapshot;
    private final Pool pool;
    private final @Nullable Earlier last;
    private final List<Utxo> coins;

    /** Whether the coins are all that is worth spending, rather than a pick. */
    private boolean all;

    private Round(Coin target, List<TransactionOutput> candidates) {
      this.target = target;
      this.candidates = candidates;
      Earlier before = earlier.get();
      earlier.remove();
      // The parents' fee cannot be paid without knowing the request.
      Configuration config =
          picker.configure(wallet, settings -> settings.with(Setting.PAY_FOR_PARENTS, false));
      WalletKeys keys = new WalletKeys(wallet);
      snapshot = new Snapshot(keys, config, candidates, keys.authors.heldByOthers());
      pool = snapshot.pool(Scope.NONE);
      last = before != null && !sweeps() && before.leadsTo(target, pool, rate) ? before : null;
      coins =
          choose(
              last != null && Answer.isByFeeLoop(last.totalReads)
                  ? last.coins
                  : ImmutableList.of());
    }

    private boolean sweeps() {
      return target.equals(BitcoinNetwork.MAX_MONEY);
    }

    private List<Utxo> choose(List<Utxo> kept) {
      all = false;
      try {
        if (!sweeps()) {
          return !kept.isEmpty() && Utxos.value(kept) >= target.value
              ? kept
              : pick(snapshot, pool, target, kept);
        }
      } catch (Refusal.Shortage e) {
        // The guess at the outputs may have been too high. bitcoinj has the last word.
      }
      all = true;
      return sweeper(snapshot, sweeps() ? pool.forBalance() : pool, rate).spendable();
    }

    public List<TransactionOutput> coins() {
      return Lists.transform(coins, WalletUtxo::output);
    }

    /** Returns the coins for a send, unless bitcoinj would make of them one that breaks a guard. */
    public List<TransactionOutput> send(int totalReads) {
      // What was read in another way was not a round of this send.
      Earlier previous = last != null && last.totalReads == totalReads ? last : null;
      List<Utxo> chosen = previous != null && totalReads == 0 ? choose(previous.coins) : coins;
      if (previous == null) {
        checkPreAdded(snapshot, candidates, sweeps());
      }
      if (all && !chosen.isEmpty() && (sweeps() || Utxos.value(chosen) >= target.value)) {
        checkAll(chosen);
      }
      if (previous != null && Utxos.value(chosen) >= target.value) {
        checkFee(chosen, previous);
      }
      // Behind a selector that copies the coins, only the same coins again show that a send is
      // over.
      boolean over =
          previous != null && !Answer.isByFeeLoop(totalReads) && chosen.equals(previous.coins);
      if (!sweeps() && !over) {
        earlier.set(
            new Earlier(
                previous == null ? target : previous.firstTarget,
                target,
                eligible(pool),
                chosen,
                totalReads));
      }
      return Lists.transform(chosen, WalletUtxo::output);
    }

    /**
     * The rise of the target is the fee for the transaction of the round before. Where change has
     * become dust since, bitcoinj drops that output and adds it to the fee.
     */
    private void checkFee(List<Utxo> inputs, Earlier previous) {
      Coin fee = target.subtract(previous.firstTarget);
      if (!fee.isPositive()) {
        return;
      }
      Spend nothing = spend(Coin.ZERO, rate);
      long leastChange = nothing.leastChange().amount().value;
      long change = Utxos.value(inputs) - target.value;
      long dust = change < leastChange ? change : 0;
      boolean hadChange = Utxos.value(previous.coins) - previous.target.value >= leastChange;
      long implied = (fee.value * 1000 + 999) / Math.max(1, rate.satPerKvB());
      // No transaction is that large, so the request has a higher rate than this selector.
      long vsize =
          implied > Transaction.MAX_STANDARD_TX_SIZE
              ? nothing.baseVsize() - 1 + Sizes.estimate(inputs) + USUAL_OUTPUT_VSIZE
              : implied - (hadChange && change < leastChange ? USUAL_OUTPUT_VSIZE : 0);
      sweeper(snapshot, pool, rate)
          .checkLimits(
              inputs, fee.add(Coin.valueOf(dust)), (int) Math.max(vsize, Sizes.estimate(inputs)));
    }

    private void checkAll(List<Utxo> chosen) {
      Planner sweeper = sweeper(snapshot, pool, rate);
      Refusal.refuseIf(
          sweeper.spendable().size() < chosen.size(),
          "Some of the coins are "
              + LeftOut.Reason.AWAITS_REPLACEMENT.description()
              + "; use prepare");
      try {
        sweeper.plan();
      } catch (Refusal.Shortage tooLittle) {
        // That is for bitcoinj to say.
      }
    }
  }

  /**
   * A coin that bitcoinj could have offered, but did not, is an input of the request already. It
   * may also have been withheld by a selector in between, but that cannot be told from here.
   */
  private void checkPreAdded(
      Snapshot snapshot, List<TransactionOutput> candidates, boolean sweeps) {
    if (wallet.getUTXOProvider() != null || (!sweeps && snapshot.guards.isEmpty)) {
      return;
    }
    Set<TransactionOutput> missing = Sets.newIdentityHashSet();
    missing.addAll(wallet.calculateAllSpendCandidates(true, false));
    candidates.forEach(missing::remove);
    for (TransactionOutput output :
        Sets.filter(
            missing, coin -> coin.isMine(wallet) && wallet.canSignFor(coin.getScriptPubKey()))) {
      String complaint = output.getOutPointFor() + " is pre-added or withheld, ";
      Refusal.refuseIf(
          sweeps,
          complaint
              + "and bitcoinj would give the pre-added inputs of a sweep to the miner; use prepare");
      LeftOut.Reason guard = snapshot.guards.against(new WalletUtxo(output, snapshot.keys));
      if (guard != null) {
        throw new Refusal.Unsupported(complaint + "but it is " + guard.description());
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

  private static List<Utxo> eligible(Pool pool) {
    return Utxos.concat(pool.required, pool.optional());
  }

  /** The round before. */
  private static final class Earlier {
    final Coin firstTarget;
    final Coin target;
    final long eligibleValue;
    final List<Utxo> coins;
    final int totalReads;

    Earlier(Coin firstTarget, Coin target, List<Utxo> eligible, List<Utxo> coins, int totalReads) {
      this.firstTarget = firstTarget;
      this.target = target;
      this.eligibleValue = Utxos.value(eligible);
      this.coins = coins;
      this.totalReads = totalReads;
    }

    /** Mistaking a new send for a later round loses no money: the coins are still eligible. */
    boolean leadsTo(Coin next, Pool pool, FeeRate rate) {
      long raise = next.value - target.value;
      List<Utxo> eligible = eligible(pool);
      // In the fee loop any rise may be a fee, which then has to meet the caps.
      long most =
          Answer.isByFeeLoop(totalReads)
              ? Long.MAX_VALUE
              : rate.fee(Transaction.MAX_STANDARD_TX_SIZE).value;
      if (raise < 0 || raise > most || Utxos.value(eligible) != eligibleValue) {
        return false;
      }
      Set<TransactionOutput> offered = Sets.newIdentityHashSet();
      offered.addAll(Lists.transform(coins, WalletUtxo::output));
      eligible.forEach(coin -> offered.remove(WalletUtxo.output(coin)));
      return offered.isEmpty();
    }
  }
}
