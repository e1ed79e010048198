package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.bitcoinj.RequestBackup;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Configurer;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.record.HeldCoins;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.model.Utxo;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Network;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.AbstractBlockChain.NewBlockType;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A wallet whose every send goes through a picker, and whose balance and key rotation respect its
 * guards. {@code Wallet.coinSelector} is final, hence the subclass.
 */
public final class PickingWallet extends Wallet {
  private static final Logger log = LoggerFactory.getLogger(PickingWallet.class);

  final Configurer picker;
  private final BiConsumer<Wallet, SendRequest> preparer;

  /** The preparer puts a selector on a request that does not have its own yet. */
  public PickingWallet(
      Network network,
      KeyChainGroup keys,
      Configurer picker,
      BiConsumer<Wallet, SendRequest> preparer) {
    super(network, keys);
    this.picker = picker;
    this.preparer = preparer;
    picker.govern(this);
    // Before the app's listeners, so that none of them sees a payment and its replacement together.
    Referee.watch(this);
  }

  @Override
  public void completeTx(SendRequest request) throws InsufficientMoneyException {
    CoinSelector original = request.coinSelector;
    RequestBackup snapshot = new RequestBackup(request);
    try {
      preparer.accept(this, request);
      super.completeTx(request);
    } catch (InsufficientMoneyException | RuntimeException e) {
      snapshot.restore();
      request.coinSelector = original;
      throw e;
    }
  }

  @Override
  public void receiveFromBlock(Transaction tx, StoredBlock block, NewBlockType type, int offset) {
    lock.lock();
    try {
      if (type == NewBlockType.BEST_CHAIN) {
        DoubleSpends.untangle(this, tx);
      }
      super.receiveFromBlock(tx, block, type, offset);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void reorganize(
      StoredBlock splitPoint, List<StoredBlock> oldBlocks, List<StoredBlock> newBlocks) {
    lock.lock();
    try {
      List<Sha256Hash> blocks = Lists.transform(newBlocks, block -> block.getHeader().getHash());
      for (Transaction tx : getTransactions(true)) {
        Map<Sha256Hash, Integer> appearances = tx.getAppearsInHashes();
        if (appearances != null && !Collections.disjoint(appearances.keySet(), blocks)) {
          DoubleSpends.untangle(this, tx);
        }
      }
      super.reorganize(splitPoint, oldBlocks, newBlocks);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public boolean notifyTransactionIsInBlock(
      Sha256Hash id, StoredBlock block, NewBlockType type, int offset) {
    lock.lock();
    try {
      Transaction tx = getTransaction(id);
      if (tx != null && type == NewBlockType.BEST_CHAIN) {
        DoubleSpends.untangle(this, tx);
      }
      return super.notifyTransactionIsInBlock(id, block, type, offset);
    } finally {
      lock.unlock();
    }
  }

  /**
   * The available balance leaves out guarded coins, and pending ones that may not come to exist.
   */
  @Override
  public Coin getBalance(BalanceType type) {
    if (type != BalanceType.AVAILABLE && type != BalanceType.AVAILABLE_SPENDABLE) {
      return super.getBalance(type);
    }
    lock.lock();
    try {
      List<TransactionOutput> stock =
          coinSelector
              .select(
                  BitcoinNetwork.MAX_MONEY,
                  calculateAllSpendCandidates(true, type == BalanceType.AVAILABLE_SPENDABLE))
              .outputs();
      return Coin.valueOf(
          snapshot(stock, ImmutableSet.of())
              .map(snapshot -> Utxos.value(available(snapshot)))
              .orElse(0L));
    } finally {
      lock.unlock();
    }
  }

  /** Key rotation lists its coins here, and is the only caller that holds the lock on the keys. */
  @Override
  public List<TransactionOutput> calculateAllSpendCandidates() {
    List<TransactionOutput> all = super.calculateAllSpendCandidates();
    return keyChainGroupLock.isHeldByCurrentThread()
        ? snapshot(all, HeldCoins.ofOthers(this))
            .map(snapshot -> KeyRotation.batches(snapshot, available(snapshot)))
            .orElse(ImmutableList.of())
        : all;
  }

  private static List<Utxo> available(Snapshot snapshot) {
    return Utxos.filter(
        snapshot.coins,
        coin ->
            snapshot.guards.against(coin) == null
                && (coin.depth() > 0 || snapshot.mempool.standing(coin.txId()) == Standing.OWN));
  }

  /**
   * This runs while blocks are processed, so it must not throw. Unreadable settings may freeze any
   * coin.
   */
  private Optional<Snapshot> snapshot(
      List<TransactionOutput> candidates, Set<TransactionOutPoint> held) {
    Configuration config;
    try {
      config = picker.configure(this);
    } catch (IllegalArgumentException e) {
      log.warn("No coin is available: {}", e.getMessage());
      return Optional.empty();
    }
    return Optional.of(new Snapshot(new WalletKeys(this), config, candidates, held));
  }
}
