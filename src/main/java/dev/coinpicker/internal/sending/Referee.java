package dev.coinpicker.internal.sending;

import static java.util.Objects.requireNonNull;
import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.MapMaker;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.bitcoinj.PerWallet;
import dev.coinpicker.internal.bitcoinj.Retirement;
import dev.coinpicker.internal.bitcoinj.SharedConfidence;
import dev.coinpicker.internal.bitcoinj.WalletLock;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.reading.PendingReader;
import dev.coinpicker.internal.reading.WalletKeys;
import dev.coinpicker.internal.record.Shape;
import dev.coinpicker.internal.record.WalletRecord;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.script.ScriptBuilder;
import org.bitcoinj.script.ScriptPattern;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a wallet right at each commit of a transaction that claims its coins: it records an own
 * one, and retires the loser of a conflict. Left alone, bitcoinj keeps both versions pending,
 * counts both changes, rebroadcasts both, and throws when a pending parent of theirs confirms.
 *
 * <p>This runs inside {@code commitTx}, before the wallet is saved.
 */
public final class Referee {
  private static final PerWallet<Referee> KNOWN = new PerWallet<>(Referee::attach);

  /** The transactions whose conflicts the app has asked to leave to bitcoinj. */
  private static final Set<Transaction> EXEMPT =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  private Referee() {}

  private static Referee attach(Wallet wallet) {
    // A commit reports what the wallet receives first, if it receives anything.
    wallet.addCoinsReceivedEventListener(
        Threading.SAME_THREAD, (owner, tx, before, after) -> committed(owner, tx));
    wallet.addCoinsSentEventListener(
        Threading.SAME_THREAD, (owner, tx, before, after) -> committed(owner, tx));
    wallet.addReorganizeEventListener(
        Threading.SAME_THREAD,
        owner -> owner.getPendingTransactions().forEach(tx -> unlinkForeign(owner, tx)));
    return new Referee();
  }

  /** From now on, follows a wallet's commits. Conflicts among strangers are left to bitcoinj. */
  public static void watch(Wallet wallet) {
    KNOWN.get(wallet);
  }

  static void exempt(Transaction tx) {
    EXEMPT.add(tx);
  }

  /** Notes, before a commit, what only a factory wallet knows: whether the app itself makes it. */
  public static void committing(Wallet wallet, Transaction tx, boolean byApp) {
    Authorship authors = new Authorship(wallet);
    if (!authors.claims(tx) || authors.isOwn(tx)) {
      return;
    }
    if (byApp && tx.getConfidence().getSource() == TransactionConfidence.Source.UNKNOWN) {
      authors.record.sends.add(wallet, tx, ImmutableList.of());
    } else {
      // A PeerGroup would mark it as the wallet's own when it rebroadcasts it.
      tx.getConfidence().maybeSetSourceToNetwork();
    }
  }

  /** Deals with a transaction that has just been filed. Doing so again changes nothing. */
  public static void committed(Wallet wallet, Transaction tx) {
    boolean pending = wallet.getTransactionPool(PENDING).containsKey(tx.getTxId());
    boolean dead = wallet.getTransactionPool(DEAD).containsKey(tx.getTxId());
    if (pending) {
      // bitcoinj files a replaced transaction twice if it is committed again.
      wallet.getTransactionPool(DEAD).remove(tx.getTxId());
    } else if (dead) {
      // A rival confirmed since completeTx, and bitcoinj has marked the other coins as spent.
      Retirement.disconnect(wallet, ImmutableList.of(tx));
    }
    Authorship authors = new Authorship(wallet);
    if (!authors.claims(tx)) {
      return;
    }
    boolean own = authors.isOwn(tx);
    if (own && pending) {
      SharedConfidence.follow(tx, noteShared(new WeakReference<>(wallet), tx.getTxId()));
    }
    if (pending) {
      unlinkForeign(wallet, tx);
    }
    List<Sha256Hash> replaced =
        pending && !EXEMPT.contains(tx) ? settle(authors, tx, own) : ImmutableList.of();
    if (own) {
      WalletRecord record = authors.record;
      // A block is proof enough, and a replay would write the file for every send that it finds.
      if (pending || dead || authors.recorded(tx).isPresent()) {
        record.sends.add(wallet, tx, replaced);
      }
      record.holds.committed(tx, !wallet.getTransactionPool(DEAD).containsKey(tx.getTxId()));
      record.spareAddresses.removeIf(
          address -> tx.getOutputs().stream().anyMatch(output -> pays(output, address)));
      record.save(wallet);
    }
  }

  /** After a restart, nothing else would tell that another wallet has the transaction. */
  private static Runnable noteShared(WeakReference<Wallet> sender, Sha256Hash id) {
    return () -> {
      Wallet wallet = sender.get();
      if (wallet != null) {
        WalletLock.holding(
            wallet,
            () -> {
              WalletRecord record = WalletRecord.of(wallet);
              record.sends.share(id);
              return record.save(wallet);
            });
      }
    };
  }

  /** The link to a pending parent stays: by it bitcoinj finds this one, should the parent lose. */
  private static void unlinkForeign(Wallet wallet, Transaction tx) {
    DoubleSpends.unlinkForeign(
        wallet, tx, parent -> !wallet.getTransactionPool(PENDING).containsKey(parent.getTxId()));
  }

  private static boolean pays(TransactionOutput output, Address address) {
    return Arrays.equals(
        output.getScriptBytes(), ScriptBuilder.createOutputScript(address).program());
  }

  /**
   * A mere claim never wins. Among own transactions the higher fee decides, as in a node, since the
   * wallet may have moved on since {@code completeTx}. Returns what has lost to this one.
   */
  private static List<Sha256Hash> settle(Authorship authors, Transaction tx, boolean own) {
    List<Transaction> rivals =
        Utxos.filter(DoubleSpends.rivals(authors.wallet, tx), authors::claims);
    List<Transaction> ownRivals = Utxos.filter(rivals, authors::isOwn);
    if (own) {
      // A legacy signature changes the id, so a send that was committed unsigned comes again.
      for (Transaction draft : Utxos.filter(ownRivals, rival -> isDraftOf(tx, rival, authors))) {
        authors
            .recorded(draft)
            .ifPresent(terms -> authors.record.sends.completed(Shape.of(tx), terms));
        ownRivals.remove(draft);
      }
    }
    Coin fee = authors.fee(tx);
    boolean byFee = own && !ownRivals.isEmpty();
    if (rivals.isEmpty()
        || (byFee
            && (fee == null || ownRivals.stream().map(authors::fee).anyMatch(Objects::isNull)))) {
      return ImmutableList.of();
    }
    WalletKeys keys = new WalletKeys(authors.wallet);
    Mempool mempool = new PendingReader(keys).mempool();
    if (own && (!byFee || requireNonNull(fee).value > mempool.eviction(ids(ownRivals)).fee)) {
      return ids(retire(keys, mempool, ids(rivals), tx.getTxId()));
    }
    retire(keys, mempool, ImmutableList.of(tx.getTxId()), rivals.get(0).getTxId());
    return ImmutableList.of();
  }

  /**
   * Retires transactions with their descendants, if it can, and returns them all, parents first.
   */
  static List<Transaction> retire(
      WalletKeys keys, Mempool mempool, List<Sha256Hash> roots, @Nullable Sha256Hash winner) {
    Wallet wallet = keys.wallet;
    List<Transaction> losers =
        ImmutableList.copyOf(
            Iterables.transform(
                mempool.eviction(roots).ids, id -> requireNonNull(wallet.getTransaction(id))));
    if (!Retirement.canRetire(wallet, losers)) {
      return ImmutableList.of();
    }
    Retirement.retire(
        wallet,
        losers,
        tx -> keys.authors.isOwn(tx) && !keys.authors.record.sends.isShared(tx),
        winner);
    Mempool after = new PendingReader(keys).mempool();
    for (Transaction survivor : wallet.getPendingTransactions()) {
      if (survivor.getConfidence().getConfidenceType()
              == TransactionConfidence.ConfidenceType.IN_CONFLICT
          && after.standing(survivor.getTxId()).compareTo(Standing.CONFLICTING) < 0) {
        SharedConfidence.stands(survivor);
      }
    }
    return losers;
  }

  private static boolean isDraftOf(Transaction signed, Transaction rival, Authorship authors) {
    return Shape.of(rival).equals(Shape.of(signed))
        && authors.claimed(rival).entrySet().stream()
            .anyMatch(
                coin ->
                    !ScriptPattern.isP2WPKH(coin.getValue().getScriptPubKey())
                        && rival.getInput(coin.getKey()).getScriptBytes().length == 0);
  }

  private static List<Sha256Hash> ids(List<Transaction> txs) {
    return Lists.transform(txs, Transaction::getTxId);
  }
}
