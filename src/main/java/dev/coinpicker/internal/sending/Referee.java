package dev.coinpicker.internal.sending;

import static java.util.Objects.requireNonNull;
import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.bitcoinj.PerWallet;
import dev.coinpicker.internal.bitcoinj.Retirement;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.PendingReader;
import dev.coinpicker.internal.reading.WalletKeys;
import java.util.List;
import java.util.Set;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence.ConfidenceType;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.Wallet;

/**
 * Keeps a wallet right when a replacement is committed. Left alone, bitcoinj keeps both versions
 * pending, counts both changes, rebroadcasts both, and throws when a pending parent of theirs
 * confirms.
 *
 * <p>So the loser is filed as dead at once, inside {@code commitTx} and before the wallet is saved.
 * That is the state in which bitcoinj leaves the loser of a block, and from which it revives a
 * transaction that confirms after all, so nothing more is needed after a restart. {@code
 * RetirementTest} pins what this assumes of bitcoinj.
 */
public final class Referee {
  private static final PerWallet<Referee> KNOWN = new PerWallet<>(Referee::attach);

  private Referee() {}

  private static Referee attach(Wallet wallet) {
    // A commit reports what the wallet receives first, if it receives anything.
    wallet.addCoinsReceivedEventListener(
        Threading.SAME_THREAD, (owner, tx, before, after) -> committed(owner, tx));
    wallet.addCoinsSentEventListener(
        Threading.SAME_THREAD, (owner, tx, before, after) -> committed(owner, tx));
    return new Referee();
  }

  /**
   * From now on, settles the conflicts among a wallet's own transactions. A stranger's are left to
   * bitcoinj.
   */
  public static void watch(Wallet wallet) {
    KNOWN.get(wallet);
  }

  private static void committed(Wallet wallet, Transaction tx) {
    if (wallet.getTransactionPool(PENDING).containsKey(tx.getTxId())) {
      // bitcoinj files a replaced transaction twice if it is committed again.
      wallet.getTransactionPool(DEAD).remove(tx.getTxId());
      List<Transaction> rivals = DoubleSpends.rivals(wallet, tx);
      if (!rivals.isEmpty()) {
        WalletKeys keys = new WalletKeys(wallet);
        if (keys.funded(tx) && rivals.stream().allMatch(keys::funded)) {
          settle(keys, tx, rivals);
        }
      }
    } else if (wallet.getTransactionPool(DEAD).containsKey(tx.getTxId())) {
      // The original confirmed since completeTx, and bitcoinj has marked the added coins as spent.
      Retirement.refile(wallet, Retirement.disconnect(ImmutableList.of(tx)));
    }
  }

  /**
   * The wallet may have moved on since {@code completeTx}, so the higher fee decides, as in a node.
   */
  private static void settle(WalletKeys keys, Transaction tx, List<Transaction> rivals) {
    Wallet wallet = keys.wallet;
    Mempool mempool = new PendingReader(keys).mempool();
    Eviction evicted = mempool.eviction(Lists.transform(rivals, Transaction::getTxId));
    boolean wins = requireNonNull(keys.fee(tx)).value > evicted.fee;
    Eviction lost = wins ? evicted : mempool.eviction(ImmutableList.of(tx.getTxId()));
    List<Transaction> losers =
        Utxos.filter(wallet.getPendingTransactions(), other -> lost.ids.contains(other.getTxId()));

    Set<Transaction> parents = Retirement.disconnect(losers);
    for (TransactionInput input : wins ? tx.getInputs() : ImmutableList.<TransactionInput>of()) {
      TransactionOutput shared = requireNonNull(keys.spentBy(input));
      if (shared.isAvailableForSpending()) {
        input.connect(shared);
      }
    }
    Retirement.refile(wallet, parents);
    Retirement.bury(wallet, losers, (wins ? tx : rivals.get(0)).getTxId());

    Mempool after = mempool.without(lost);
    for (Transaction survivor : wallet.getPendingTransactions()) {
      if (survivor.getConfidence().getConfidenceType() == ConfidenceType.IN_CONFLICT
          && after.standing(survivor.getTxId()).compareTo(Standing.CONFLICTING) < 0) {
        survivor.getConfidence().setConfidenceType(ConfidenceType.PENDING);
      }
    }
  }
}
