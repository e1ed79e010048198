package dev.coinpicker.internal.reading;

import com.google.common.base.Suppliers;
import com.google.common.collect.Collections2;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.PendingTx;
import dev.coinpicker.internal.mempool.Standing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;
import org.bitcoinj.wallet.WalletTransaction;

/** Reads a wallet's pending transactions into plain numbers. */
public final class PendingReader {

  private final Wallet wallet;
  private final Authorship authors;
  private final TxSizes sizes;
  private final Supplier<Set<TransactionOutPoint>> spentByOwn =
      Suppliers.memoize(this::spentByOwn)::get;
  private final Map<Sha256Hash, Transaction> dead;

  public PendingReader(WalletKeys keys) {
    authors = keys.authors;
    sizes = new TxSizes(keys);
    wallet = keys.wallet;
    dead = wallet.getTransactionPool(WalletTransaction.Pool.DEAD);
  }

  public Mempool mempool() {
    return new Mempool(Collections2.transform(wallet.getPendingTransactions(), this::read));
  }

  private PendingTx read(Transaction tx) {
    List<TransactionOutPoint> inputs = new ArrayList<>(tx.getInputs().size());
    boolean own = authors.funded(tx);
    Standing standing = isLocked(tx) ? Standing.TIME_LOCKED : own ? Standing.OWN : Standing.FOREIGN;
    for (TransactionInput input : tx.getInputs()) {
      inputs.add(input.getOutpoint());
      // bitcoinj kills only the one child that it had marked as the spender.
      standing = dead.containsKey(input.getOutpoint().hash()) ? Standing.DEAD : standing;
    }
    // A mere claim on our coins has no fee to outbid, and puts no own transaction in doubt.
    boolean unproven = !own && authors.claims(tx) && !authors.isOwn(tx);
    if (unproven && inputs.removeAll(spentByOwn.get())) {
      standing = Standing.DEAD;
    }
    int vsize = sizes.vsize(tx);
    return new PendingTx(
        tx.getTxId(),
        inputs,
        tx.getVersion(),
        vsize,
        sizes.leastWeight(tx, vsize),
        unproven ? null : authors.fee(tx),
        standing,
        own);
  }

  private Set<TransactionOutPoint> spentByOwn() {
    Set<TransactionOutPoint> spent = new HashSet<>();
    wallet.getPendingTransactions().stream()
        .filter(authors::isOwn)
        .map(DoubleSpends::inputs)
        .forEach(spent::addAll);
    return spent;
  }

  private boolean isLocked(Transaction tx) {
    return tx.lockTime().isSet()
        && tx.getConfidence().numBroadcastPeers() == 0
        && !tx.isFinal(
            wallet.getLastBlockSeenHeight() + 1,
            wallet.lastBlockSeenTime().orElseGet(Instant::now));
  }
}
