package dev.coinpicker.internal.wallet;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.planning.Eligibility;
import dev.coinpicker.internal.planning.Exclusion;
import dev.coinpicker.internal.planning.Guards;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;
import org.jspecify.annotations.Nullable;

/** A wallet at one moment, under its lock. Every plan for a wallet starts here. */
final class Snapshot {
  final Wallet wallet;
  final WalletKeys keys;
  final Settings settings;
  final Guards guards;
  final Mempool mempool;
  final List<WalletUtxo> coins;
  private final Configuration config;

  /** Takes the coins that are on offer, as bitcoinj lists them. */
  Snapshot(WalletKeys keys, Configuration config, List<TransactionOutput> candidates) {
    this.keys = keys;
    this.config = config;
    wallet = keys.wallet;
    settings = config.settings;
    guards = new Guards(settings);
    PendingReader reader = new PendingReader(keys);
    Collection<Transaction> pending =
        wallet.getTransactionPool(WalletTransaction.Pool.PENDING).values();
    mempool = new Mempool(Collections2.transform(pending, reader::read));
    // A provider knows nothing of pending spends, and may list a coin that the wallet lists too.
    boolean suspect =
        wallet.getUTXOProvider() != null || pending.stream().anyMatch(reader::hasUnmarkedInput);
    Set<Utxo> seen = new HashSet<>();
    coins = new ArrayList<>(candidates.size());
    for (TransactionOutput output : candidates) {
      WalletUtxo coin = new WalletUtxo(output, keys);
      if (!suspect || (!mempool.spends(Utxos.outPoint(coin)) && seen.add(coin))) {
        coins.add(coin);
      }
    }
  }

  /** Runs under the wallet's lock, by the one public way, so that no block arrives halfway. */
  static <T> T underLock(Wallet wallet, Supplier<T> work) {
    Requests.checkListable(wallet);
    AtomicReference<T> result = new AtomicReference<>();
    wallet.getBalance(
        (target, ignored) -> {
          result.set(work.get());
          return new CoinSelection(ImmutableList.of());
        });
    return requireNonNull(result.get());
  }

  Pool pool(Scope scope) {
    return new Eligibility(settings, guards, mempool, scope).sort(coins, this::outOfReach);
  }

  Planner planner(Pool pool, Target target) {
    return new Planner(
        config, pool, target.withHistory(PaymentHistory.of(wallet, keys)), keys.secret());
  }

  /** Asks the app's own selector which coins it would spend. */
  @Nullable Predicate<Utxo> offeredBy(@Nullable CoinSelector selector) {
    if (selector == null) {
      return null;
    }
    Set<TransactionOutput> offered = Sets.newIdentityHashSet();
    offered.addAll(
        selector
            .select(
                BitcoinNetwork.MAX_MONEY,
                new ArrayList<>(Lists.transform(coins, WalletUtxo::output)))
            .outputs());
    return coin -> offered.contains(WalletUtxo.output(coin));
  }

  /** Returns the money that bitcoinj shows to no selector. */
  private List<Exclusion> outOfReach() {
    Set<Utxo> offered = new HashSet<>(coins);
    List<Exclusion> others = new ArrayList<>();
    for (TransactionOutput output : wallet.calculateAllSpendCandidates(false, false)) {
      WalletUtxo coin = new WalletUtxo(output, keys);
      Transaction parent = output.getParentTransaction();
      if (!offered.contains(coin) && !mempool.spends(Utxos.outPoint(coin))) {
        // A provider's coins have no parent, and only the immature ones are held back.
        boolean immature = parent == null || !wallet.isTransactionMature(parent);
        others.add(
            new Exclusion(
                coin,
                immature && coin.isSpendable()
                    ? LeftOut.Reason.IMMATURE
                    : LeftOut.Reason.UNSPENDABLE));
      }
    }
    return others;
  }
}
