package dev.coinpicker.internal.bitcoinj;

import com.google.common.collect.MapMaker;
import java.util.Map;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Context;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionConfidence;
import org.bitcoinj.core.TransactionConfidence.ConfidenceType;
import org.bitcoinj.utils.Threading;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's confidence belongs to the process, not to a wallet. A wallet that has it pending
 * while it says {@code DEAD} cannot join a {@code PeerGroup}. So a loser that another wallet may
 * have is left {@code IN_CONFLICT}; each wallet that takes a transaction announces it on the
 * confidence.
 */
public final class SharedConfidence implements TransactionConfidence.Listener {
  private static final Map<TransactionConfidence, SharedConfidence> FOLLOWED =
      new MapMaker().weakKeys().makeMap();

  /** Whether the sender's own announcement is still to come. */
  private volatile boolean due = true;

  private volatile boolean shared;

  private final Runnable whenShared;

  private SharedConfidence(Runnable whenShared) {
    this.whenShared = whenShared;
  }

  /**
   * Follows a transaction that its sender is committing.
   *
   * @param whenShared runs once another wallet has taken it, with no wallet's lock held
   */
  public static void follow(Transaction tx, Runnable whenShared) {
    SharedConfidence follower = new SharedConfidence(whenShared);
    SharedConfidence earlier = FOLLOWED.putIfAbsent(tx.getConfidence(), follower);
    if (earlier == null) {
      tx.getConfidence().addEventListener(Threading.SAME_THREAD, follower);
    } else if (!earlier.due) {
      earlier.share();
    }
  }

  private void share() {
    if (!shared) {
      shared = true;
      // That thread has no context, and bitcoinj logs an error when it has to guess one.
      Context context = Context.getOrCreate();
      Threading.USER_THREAD.execute(
          () -> {
            Context.propagate(context);
            whenShared.run();
          });
    }
  }

  @Override
  public void onConfidenceChanged(TransactionConfidence confidence, ChangeReason reason) {
    if (reason == ChangeReason.TYPE) {
      ConfidenceType type = confidence.getConfidenceType();
      boolean pending = type == ConfidenceType.PENDING || type == ConfidenceType.IN_CONFLICT;
      if (pending && !due) {
        share();
      }
      due = !pending;
    }
  }

  /** Marks a transaction whose rivals have lost, which its wallet is about to announce. */
  public static void stands(Transaction tx) {
    tx.getConfidence().setConfidenceType(ConfidenceType.PENDING);
    SharedConfidence follower = FOLLOWED.get(tx.getConfidence());
    if (follower != null) {
      follower.due = true;
    }
  }

  /** Marks a loser, as dead only if no other wallet is known to have it. */
  static void lost(Transaction tx, boolean alone, @Nullable Sha256Hash winner) {
    SharedConfidence follower = FOLLOWED.get(tx.getConfidence());
    if (alone && (follower == null || !follower.shared)) {
      tx.getConfidence().setOverridingTxId(winner);
    } else {
      tx.getConfidence().setConfidenceType(ConfidenceType.IN_CONFLICT);
    }
  }

  /** Undoes the verdict of another wallet on what is still pending in this one. */
  public static void reclaim(Wallet wallet) {
    for (Transaction tx : wallet.getPendingTransactions()) {
      if (tx.getConfidence().getConfidenceType() == ConfidenceType.DEAD) {
        tx.getConfidence().setConfidenceType(ConfidenceType.IN_CONFLICT);
      }
    }
  }

  /** Tells listeners of a change that no commit announces. Call it without the wallet's lock. */
  public static void announce(Transaction tx) {
    tx.getConfidence().queueListeners(ChangeReason.TYPE);
    // The one reason that a wallet passes on to its own listeners and balance futures.
    tx.getConfidence().queueListeners(ChangeReason.SEEN_PEERS);
  }
}
