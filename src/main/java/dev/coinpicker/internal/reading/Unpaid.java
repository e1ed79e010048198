package dev.coinpicker.internal.reading;

import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;
import static org.bitcoinj.wallet.WalletTransaction.Pool.PENDING;
import static org.bitcoinj.wallet.WalletTransaction.Pool.SPENT;
import static org.bitcoinj.wallet.WalletTransaction.Pool.UNSPENT;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.model.Payment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionInput;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.Wallet;

/** Tells which payments of one version of a send the blocks have left out for good. */
public final class Unpaid {
  private final Authorship authors;
  private final Wallet wallet;
  private final Map<Sha256Hash, Transaction> dead;
  private final Map<TransactionOutPoint, Transaction> confirmedSpenders = new HashMap<>();

  private Unpaid(Authorship authors) {
    this.authors = authors;
    wallet = authors.wallet;
    dead = wallet.getTransactionPool(DEAD);
    for (Transaction tx :
        Iterables.concat(
            wallet.getTransactionPool(UNSPENT).values(),
            wallet.getTransactionPool(SPENT).values())) {
      tx.getInputs().forEach(input -> confirmedSpenders.put(input.getOutpoint(), tx));
    }
  }

  /** Takes any version, even one that the wallet has lost in a replay. Call it under the lock. */
  public static List<Payment> of(Wallet wallet, Transaction given) {
    Authorship authors = new Authorship(wallet);
    Transaction filed = wallet.getTransaction(given.getTxId());
    Transaction tx = filed != null ? filed : given;
    Refusal.refuseIf(
        // The given copy may have the signatures that a peer has stripped from the wallet's.
        !authors.record.sends.contains(wallet, tx) && !authors.isOwn(tx) && !authors.isOwn(given),
        tx.getTxId() + " is not known to be a send of this wallet");
    boolean stands =
        filed != null
            && !wallet.getTransactionPool(DEAD).containsKey(tx.getTxId())
            && (!wallet.getTransactionPool(PENDING).containsKey(tx.getTxId())
                || wallet.getTransactionPool(DEAD).isEmpty());
    return stands ? ImmutableList.of() : new Unpaid(authors).payments(tx);
  }

  private List<Payment> payments(Transaction tx) {
    TransactionInput first = authors.anchor(tx);
    // A second try may have the first coin of the abandoned one in a later place.
    Set<TransactionOutPoint> anchors = Sets.newHashSet(first.getOutpoint());
    authors.claimed(tx).values().stream()
        .limit(authors.recorded(tx).map(terms -> terms.anchors).orElse(0))
        .forEach(coin -> anchors.add(coin.getOutPointFor()));
    List<Transaction> versions = versions(tx, anchors);
    // A version may lose by a coin that it added, while one that the wallet lacks can confirm.
    boolean noOther = isLost(first.getOutpoint(), tx) || versions.stream().allMatch(this::isTraced);
    if (!noOther || !versions.stream().allMatch(this::isLost)) {
      Refusal.refuseIf(
          authors.spentBy(first) == null
              && !wallet.getTransactionPool(PENDING).containsKey(tx.getTxId()),
          "The wallet cannot tell what has become of "
              + tx.getTxId()
              + ": it lacks the transaction of its coin "
              + first.getOutpoint()
              + ", as it may after a replay");
      return ImmutableList.of();
    }
    List<TransactionOutput> open = new ArrayList<>(authors.payments(tx));
    // The bump of a send without a record keeps parts of its change as payments.
    open.removeIf(authors::isOnChangeChain);
    Set<TransactionOutPoint> contested =
        confirmedSpenders.containsKey(first.getOutpoint()) ? anchors : DoubleSpends.inputs(tx);
    for (Transaction winner :
        new HashSet<>(Maps.filterKeys(confirmedSpenders, contested::contains).values())) {
      strikeOff(open, winner, mayShrink(tx) || mayShrink(winner), authors.recorded(tx).isPresent());
    }
    return ImmutableList.copyOf(
        Lists.transform(open, output -> Payment.of(output.getScriptBytes(), output.getValue())));
  }

  /** Returns whether a version's amounts may differ from another's by the fee that they bear. */
  private boolean mayShrink(Transaction tx) {
    return authors.recorded(tx).map(terms -> !terms.bearers.isEmpty()).orElse(true);
  }

  /**
   * Where amounts may differ, payments to one script are paired in the app's order. If that is not
   * known, equal amounts are paired first.
   */
  private void strikeOff(
      List<TransactionOutput> open, Transaction winner, boolean byScript, boolean ordered) {
    boolean recorded = authors.recorded(winner).isPresent();
    // Without a record, any of its outputs may be what another version took for a payment.
    List<TransactionOutput> made =
        new ArrayList<>(recorded ? authors.payments(winner) : winner.getOutputs());
    if (!byScript || !ordered || !recorded) {
      pair(open, made, output -> ByteBuffer.wrap(output.serialize()));
    }
    if (byScript) {
      pair(open, made, Unpaid::script);
    }
  }

  private static ByteBuffer script(TransactionOutput output) {
    return ByteBuffer.wrap(output.getScriptBytes());
  }

  /** Removes from both lists those that have the same key, the earliest first. */
  private static void pair(
      List<TransactionOutput> open,
      List<TransactionOutput> made,
      Function<TransactionOutput, ByteBuffer> key) {
    Multiset<ByteBuffer> wanted = HashMultiset.create(Lists.transform(open, key::apply));
    Multiset<ByteBuffer> given = HashMultiset.create(Lists.transform(made, key::apply));
    open.removeIf(output -> given.remove(key.apply(output)));
    made.removeIf(output -> wanted.remove(key.apply(output)));
  }

  /** Returns it and the unconfirmed versions in the wallet that make some of its payments. */
  private List<Transaction> versions(Transaction tx, Set<TransactionOutPoint> anchors) {
    List<Transaction> versions = Lists.newArrayList(tx);
    Set<ByteBuffer> recipients =
        new HashSet<>(Lists.transform(authors.payments(tx), Unpaid::script));
    for (Transaction other : Iterables.concat(dead.values(), wallet.getPendingTransactions())) {
      // Any later send may have taken the anchor of one that is lost.
      if (!Collections.disjoint(DoubleSpends.inputs(other), anchors)
          && other.getOutputs().stream().map(Unpaid::script).anyMatch(recipients::contains)
          && authors.isOwn(other)) {
        versions.add(other);
      }
    }
    return versions;
  }

  /** Returns whether the record tells what a version replaced, and the wallet still has that. */
  private boolean isTraced(Transaction version) {
    return authors.recorded(version).isPresent()
        && authors.record.sends.replacedBy(version).stream()
            .allMatch(id -> wallet.getTransaction(id) != null);
  }

  private boolean isLost(Transaction tx) {
    return tx.getInputs().stream().anyMatch(input -> isLost(input.getOutpoint(), tx));
  }

  /** Returns whether a block has spent a coin otherwise, or kept it from coming to exist. */
  private boolean isLost(TransactionOutPoint coin, Transaction tx) {
    Transaction spender = confirmedSpenders.get(coin);
    if (spender != null) {
      return !spender.equals(tx);
    }
    Transaction parent = dead.get(coin.hash());
    if (parent == null) {
      Transaction waiting = wallet.getTransactionPool(PENDING).get(coin.hash());
      return waiting != null && isLost(waiting);
    }
    // Only a block kills a stranger's transaction, and bitcoinj may not keep the rival that did it.
    // If that rival is pending, the block has been undone.
    return isLost(parent)
        || (!authors.claims(parent)
            && DoubleSpends.rivals(wallet, parent).isEmpty()
            && parent.getInputs().stream()
                .noneMatch(input -> dead.containsKey(input.getOutpoint().hash())));
  }
}
