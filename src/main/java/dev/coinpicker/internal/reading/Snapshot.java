package dev.coinpicker.internal.reading;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multimap;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Eligibility;
import dev.coinpicker.internal.planning.Guards;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.planning.WalletCoin;
import dev.coinpicker.internal.settings.Configuration;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** A wallet at one moment, under its lock. Every plan for a wallet starts here. */
public final class Snapshot {
  public final Wallet wallet;
  public final WalletKeys keys;
  public final Settings settings;
  public final Guards guards;
  public final Mempool mempool;
  public final List<WalletUtxo> coins;
  public final Configuration config;

  /** Pending transactions that are to be replaced, and so count for nothing. */
  private final Set<Sha256Hash> evicted;

  /** The inputs of the request that are somebody else's. */
  private final List<ForeignCoin> foreign;

  /** Takes the coins that are on offer, as bitcoinj lists them, and those that other sends hold. */
  public Snapshot(
      WalletKeys keys,
      Configuration config,
      List<TransactionOutput> candidates,
      Set<TransactionOutPoint> held) {
    evicted = ImmutableSet.of();
    foreign = ImmutableList.of();
    this.keys = keys;
    this.config = config;
    wallet = keys.wallet;
    settings = config.settings;
    guards = new Guards(settings, held);
    mempool = new PendingReader(keys).mempool();
    boolean suspect = mayListTooMuch(keys.authors);
    Set<Utxo> seen = new HashSet<>();
    coins = new ArrayList<>(candidates.size());
    for (TransactionOutput output : candidates) {
      WalletUtxo coin = new WalletUtxo(output, keys);
      if (!suspect || (!mempool.spends(Utxos.outPoint(coin)) && seen.add(coin))) {
        coins.add(coin);
      }
    }
  }

  /**
   * Returns whether bitcoinj may list a coin twice, or one that a pending transaction spends. A
   * provider does both, and the wallet itself does the latter once a rival has died.
   */
  static boolean mayListTooMuch(Authorship authors) {
    for (Transaction tx : authors.wallet.getPendingTransactions()) {
      for (TransactionInput input : tx.getInputs()) {
        TransactionOutput spent = authors.spentBy(input);
        if (spent != null && spent.isAvailableForSpending()) {
          return true;
        }
      }
    }
    return authors.wallet.getUTXOProvider() != null;
  }

  private Snapshot(
      Snapshot from,
      Mempool mempool,
      List<WalletUtxo> coins,
      Set<Sha256Hash> evicted,
      List<ForeignCoin> foreign) {
    this.foreign = foreign;
    wallet = from.wallet;
    keys = from.keys;
    settings = from.settings;
    guards = from.guards;
    config = from.config;
    this.mempool = mempool;
    this.coins = coins;
    this.evicted = evicted;
  }

  /**
   * Returns the wallet as it would be without some pending transactions, and with these inputs of
   * theirs back.
   */
  public Snapshot without(Eviction eviction, List<WalletUtxo> inputs) {
    List<WalletUtxo> rest =
        Utxos.filter(coins, coin -> coin.depth() > 0 || !eviction.ids.contains(coin.txId()));
    return new Snapshot(
        this, mempool.without(eviction), Utxos.concat(rest, inputs), eviction.ids, foreign);
  }

  public Snapshot payingFor(Sha256Hash id, Coin fee) {
    return new Snapshot(this, mempool.payingFor(id, fee), coins, evicted, foreign);
  }

  public Snapshot withForeign(List<ForeignCoin> inputs) {
    return new Snapshot(this, mempool, coins, evicted, inputs);
  }

  /**
   * Returns the wallet's own copy of a transaction, or refuses one that does not wait for a block.
   */
  public Transaction pending(Sha256Hash id) {
    Transaction tx = wallet.getTransaction(id);
    if (tx == null) {
      throw new Refusal.Unsupported(id + " is not in this wallet");
    }
    Refusal.refuseIf(
        wallet.getTransactionPool(WalletTransaction.Pool.DEAD).containsKey(id),
        id + " has been replaced already, or abandoned");
    Refusal.refuseIf(
        !wallet.getTransactionPool(WalletTransaction.Pool.PENDING).containsKey(id),
        id + " has confirmed");
    return tx;
  }

  /** The same, and refuses one that has a rival. */
  public Transaction undisputed(Sha256Hash id) {
    Transaction tx = pending(id);
    Refusal.refuseIf(
        mempool.standing(id).compareTo(Standing.CONFLICTING) >= 0,
        id
            + " conflicts with another transaction, and the wallet cannot know which one the nodes hold");
    return tx;
  }

  /** Returns the satoshis that would lift the pending ancestors of these coins to a rate. */
  public long feeOwed(List<? extends Utxo> inputs, FeeRate rate) {
    return mempool
        .ancestry(rate, 1, Integer.MAX_VALUE)
        .with(ImmutableList.copyOf(inputs))
        .feeOwed();
  }

  public Pool pool(Scope scope) {
    foreign.forEach(coin -> checkFree(Utxos.outPoint(coin)));
    return new Eligibility(settings, guards, mempool, scope)
        .sort(
            foreign.isEmpty() ? coins : Utxos.<WalletCoin>concat(coins, foreign),
            keys.versions().exposure(mempool),
            this::outOfReach);
  }

  /** Of two own sends with the same coin of a stranger, one would be lost at the commit. */
  private void checkFree(TransactionOutPoint coin) {
    for (Transaction tx :
        mempool.spends(coin) ? wallet.getPendingTransactions() : ImmutableList.<Transaction>of()) {
      Refusal.refuseIf(
          DoubleSpends.inputs(tx).contains(coin) && keys.authors.isOwn(tx),
          coin + " is spent already by the pending " + tx.getTxId() + "; replace or abandon that");
    }
  }

  public Planner planner(Pool pool, Target target) {
    return new Planner(config, pool, target.withHistory(PaymentHistory.of(wallet)), keys.secret());
  }

  /** Returns the money that bitcoinj shows to no selector. */
  private Multimap<LeftOut.Reason, Utxo> outOfReach() {
    Set<Utxo> offered = new HashSet<>(coins);
    Multimap<LeftOut.Reason, Utxo> others = ArrayListMultimap.create();
    for (TransactionOutput output : wallet.calculateAllSpendCandidates(false, false)) {
      WalletUtxo coin = new WalletUtxo(output, keys);
      Transaction parent = output.getParentTransaction();
      if (!offered.contains(coin)
          && !evicted.contains(coin.txId())
          && !mempool.spends(Utxos.outPoint(coin))) {
        // A provider's coins have no parent, and only the immature ones are held back.
        boolean immature = parent == null || !wallet.isTransactionMature(parent);
        others.put(
            immature && coin.isSpendable() ? LeftOut.Reason.IMMATURE : LeftOut.Reason.UNSPENDABLE,
            coin);
      }
    }
    return others;
  }
}
