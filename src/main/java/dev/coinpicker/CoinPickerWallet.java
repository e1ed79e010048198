package dev.coinpicker;

import static java.util.Objects.requireNonNull;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import com.google.common.cache.CacheBuilder;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.bitcoinj.Overrides;
import dev.coinpicker.internal.bitcoinj.RequestBackup;
import dev.coinpicker.internal.bitcoinj.SharedConfidence;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.Available;
import dev.coinpicker.internal.sending.KeyRotation;
import dev.coinpicker.internal.sending.Referee;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Network;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.AbstractBlockChain.NewBlockType;
import org.bitcoinj.core.InsufficientMoneyException;
import org.bitcoinj.core.StoredBlock;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionBroadcaster;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.crypto.ECKey;
import org.bitcoinj.script.Script;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.KeyChainGroup;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * A wallet whose every send goes through a picker. That picker's frozen coins, excluded addresses
 * and limits bind any other picker too, and the wallet's available balance and key rotation.
 *
 * <p>{@link CoinPicker#walletFactory()} makes one. An app that has a subclass of {@link Wallet}
 * extends this class instead, and loads it with a factory of its own:
 *
 * <pre>{@code
 * Wallet.loadFromFile(file, (network, keys) -> new MyWallet(network, keys, picker), false, false);
 * }</pre>
 *
 * <p>A subclass may override any method, as long as it calls the one here.
 */
public class CoinPickerWallet extends Wallet {
  /** As many as bitcoinj keeps. */
  private static final int MOST_PUT_ASIDE = 1_000;

  private final CoinPicker picker;

  /** What the risk analysis has put aside, which bitcoinj takes in when a block names it. */
  private final Map<Sha256Hash, Transaction> putAside =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumSize(MOST_PUT_ASIDE)
          .<Sha256Hash, Transaction>build()
          .asMap();

  /** The scripts that the wallet was found to have a private key for. */
  private final Set<Script> signable = ConcurrentHashMap.newKeySet();

  private boolean receiving;
  private boolean committing;
  private boolean saveDue;

  /** The transaction that is being committed, until its conflicts are settled. */
  private @Nullable Transaction unsettled;

  /** Makes a wallet with these keys, whose sends this picker plans. */
  @SuppressWarnings(
      "this-escape") // Before any listener of the app, which must not see two versions.
  public CoinPickerWallet(Network network, KeyChainGroup keys, CoinPicker picker) {
    super(network, keys);
    this.picker = requireNonNull(picker);
    picker.settings.govern(this);
    Referee.watch(this);
    super.addExtension(new WalletSettings(this));
  }

  /** Returns the picker that plans this wallet's sends, unless another has prepared the request. */
  public final CoinPicker picker() {
    return picker;
  }

  /** Completes a request as its picker plans it. If that fails, the request is as it was. */
  @Override
  public void completeTx(SendRequest request) throws InsufficientMoneyException {
    CoinSelector original = request.coinSelector;
    RequestBackup backup = new RequestBackup(request);
    try {
      picker.prepareUnlessPrepared(this, request);
      super.completeTx(request);
    } catch (InsufficientMoneyException | RuntimeException e) {
      backup.restore();
      request.coinSelector = original;
      throw e;
    }
  }

  /**
   * The available balance leaves out guarded coins, and pending ones that may not come to exist.
   */
  @Override
  public Coin getBalance(BalanceType type) {
    lock.lock();
    try {
      // bitcoinj checks balance futures before it tells any listener of a commit.
      Transaction tx = unsettled;
      if (tx != null && getTransactionPool(PENDING).containsKey(tx.getTxId())) {
        unsettled = null;
        Referee.committed(this, tx);
      }
      return type == BalanceType.AVAILABLE || type == BalanceType.AVAILABLE_SPENDABLE
          ? Available.balance(
              this,
              picker.settings,
              calculateAllSpendCandidates(true, type == BalanceType.AVAILABLE_SPENDABLE))
          : super.getBalance(type);
    } finally {
      lock.unlock();
    }
  }

  /** Key rotation lists its coins here, and is the only caller that holds the lock on the keys. */
  @Override
  public List<TransactionOutput> calculateAllSpendCandidates() {
    List<TransactionOutput> all = super.calculateAllSpendCandidates();
    return keyChainGroupLock.isHeldByCurrentThread()
        ? Refusals.undeclared(() -> KeyRotation.coins(this, picker.settings, all))
        : all;
  }

  /** A yes is remembered, since bitcoinj asks for every coin at every send. */
  @Override
  public boolean canSignFor(Script script) {
    if (signable.contains(script)) {
      return true;
    }
    // Keys and redeem scripts that a subclass supplies can go without notice.
    if (ScriptPattern.isP2SH(script) || Overrides.of(this).keys) {
      return super.canSignFor(script);
    }
    keyChainGroupLock.lock();
    try {
      boolean can = super.canSignFor(script);
      if (can) {
        signable.add(script);
      }
      return can;
    } finally {
      keyChainGroupLock.unlock();
    }
  }

  @Override
  public boolean removeKey(ECKey key) {
    keyChainGroupLock.lock();
    try {
      signable.clear();
      return super.removeKey(key);
    } finally {
      keyChainGroupLock.unlock();
    }
  }

  @Override
  public void receivePending(
      Transaction tx, @Nullable List<Transaction> dependencies, boolean overrideIsRelevant) {
    lock.lock();
    try {
      receiving = true;
      super.receivePending(tx, dependencies, overrideIsRelevant);
    } finally {
      receiving = false;
      lock.unlock();
    }
  }

  @Override
  public boolean isTransactionRelevant(Transaction tx) {
    lock.lock();
    try {
      return super.isTransactionRelevant(tx) || DoubleSpends.spendsDeadCoin(this, tx);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public boolean isTransactionRisky(Transaction tx, @Nullable List<Transaction> dependencies) {
    boolean risky = super.isTransactionRisky(tx, dependencies);
    if (!risky || !lock.isHeldByCurrentThread() || !receiving) {
      return risky;
    }
    // After a replay, an own send that signals replacement comes back like any stranger's.
    if (new Authorship(this).isOwn(tx)) {
      return false;
    }
    putAside.put(tx.getTxId(), tx);
    return true;
  }

  @Override
  public boolean maybeCommitTx(Transaction tx) {
    lock.lock();
    boolean nested = committing;
    try {
      Referee.committing(this, tx, !receiving);
      receiving = false;
      committing = true;
      unsettled = tx;
      return super.maybeCommitTx(tx);
    } finally {
      unsettled = null;
      committing = nested;
      try {
        if (saveDue && !nested) {
          saveDue = false;
          super.saveNow();
        }
      } finally {
        lock.unlock();
      }
    }
  }

  /** A commit and its record are written together, once. */
  @Override
  protected void saveNow() {
    if (lock.isHeldByCurrentThread() && committing) {
      saveDue = true;
    } else {
      super.saveNow();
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
  public boolean notifyTransactionIsInBlock(
      Sha256Hash id, StoredBlock block, NewBlockType type, int offset) {
    lock.lock();
    try {
      Transaction filed = getTransaction(id);
      Transaction tx = filed != null ? filed : putAside.get(id);
      if (tx != null && type == NewBlockType.BEST_CHAIN) {
        DoubleSpends.untangle(this, tx);
      }
      return super.notifyTransactionIsInBlock(id, block, type, offset);
    } finally {
      lock.unlock();
    }
  }

  /**
   * Where the new blocks double-spend, the old ones are undone first, so that the losers are
   * pending.
   */
  @Override
  public void reorganize(
      StoredBlock splitPoint, List<StoredBlock> oldBlocks, List<StoredBlock> newBlocks) {
    lock.lock();
    try {
      List<Transaction> arriving = DoubleSpends.in(this, newBlocks);
      Set<Transaction> standing = getTransactions(false);
      if (arriving.stream().allMatch(tx -> DoubleSpends.rivals(standing, tx).isEmpty())) {
        super.reorganize(splitPoint, oldBlocks, newBlocks);
        return;
      }
      super.reorganize(splitPoint, oldBlocks, new ArrayList<>());
      arriving.forEach(tx -> DoubleSpends.untangle(this, tx));
      super.reorganize(splitPoint, new ArrayList<>(), newBlocks);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void setTransactionBroadcaster(@Nullable TransactionBroadcaster broadcaster) {
    lock.lock();
    try {
      if (broadcaster != null) {
        SharedConfidence.reclaim(this);
      }
    } finally {
      lock.unlock();
    }
    super.setTransactionBroadcaster(broadcaster);
  }
}
