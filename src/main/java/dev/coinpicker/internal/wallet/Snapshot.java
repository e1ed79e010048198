package dev.coinpicker.internal.wallet;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.PendingTx;
import dev.coinpicker.internal.planning.Eligibility;
import dev.coinpicker.internal.planning.Payer;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Spend;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelection;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** A wallet at one moment, under its lock. Every plan for a wallet starts here. */
final class Snapshot {
  final WalletKeys keys;
  private final Wallet wallet;
  private final Configuration config;

  Snapshot(Wallet wallet, Configuration config) {
    this.wallet = wallet;
    this.config = config;
    keys = new WalletKeys(wallet);
  }

  /** Runs under the wallet's lock, by the one public way, so that no block arrives halfway. */
  static <T> T underLock(Wallet wallet, Supplier<T> work) {
    AtomicReference<T> result = new AtomicReference<>();
    wallet.getBalance(
        (target, ignored) -> {
          result.set(work.get());
          return new CoinSelection(ImmutableList.of());
        });
    return requireNonNull(result.get());
  }

  Pool pool(
      List<TransactionOutput> candidates,
      FeeRate rate,
      @Nullable CoinSelector appSelector,
      List<TransactionOutPoint> preAdded,
      List<TransactionOutPoint> planned) {
    Mempool mempool = mempool(rate);
    // A provider knows nothing of pending spends, and bitcoinj confuses its coins of equal value.
    Set<TransactionOutPoint> taken = wallet.getUTXOProvider() == null ? null : mempool.spent();
    OutputIndexes indexes = new OutputIndexes();
    List<WalletUtxo> coins = new ArrayList<>(candidates.size());
    for (TransactionOutput output : candidates) {
      WalletUtxo coin = new WalletUtxo(output, keys, indexes);
      if (taken == null || taken.add(Utxos.outPoint(coin))) {
        coins.add(coin);
      }
    }
    return new Eligibility(
            config.settings,
            appSelector == null ? null : offeredBy(appSelector, candidates),
            planned)
        .sort(coins, mempool, preAdded);
  }

  Planner planner(Pool pool, Spend spend, Payer payer) {
    return new Planner(
        config, pool, spend.withHistory(PaymentHistory.of(wallet, keys)), payer, keys.secret());
  }

  private static Predicate<Utxo> offeredBy(
      CoinSelector selector, List<TransactionOutput> candidates) {
    Set<TransactionOutput> offered = Sets.newIdentityHashSet();
    offered.addAll(
        selector.select(BitcoinNetwork.MAX_MONEY, new ArrayList<>(candidates)).outputs());
    return coin -> offered.contains(((WalletUtxo) coin).output);
  }

  private Mempool mempool(FeeRate rate) {
    boolean pays = config.settings.get(Setting.PAY_FOR_PARENTS);
    List<PendingTx> pending = new ArrayList<>();
    for (Transaction tx : wallet.getPendingTransactions()) {
      pending.add(
          new PendingTx(
              tx.getTxId(),
              Lists.transform(tx.getInputs(), TransactionInput::getOutpoint),
              tx.getVsize(),
              pays && keys.made(tx) ? tx.getFee() : null));
    }
    return new Mempool(pending, rate, config.settings.get(Setting.CHAIN_LIMIT));
  }
}
