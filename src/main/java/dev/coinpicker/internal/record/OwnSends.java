package dev.coinpicker.internal.record;

import static org.bitcoinj.wallet.WalletTransaction.Pool.DEAD;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/**
 * What the wallet knows of the sends that it made, until they are buried. Use it under its lock.
 */
public final class OwnSends {
  /** A reorganisation deeper than this finds no record, and so gets the cautious reading. */
  private static final int BURIED = 24;

  /**
   * Two weeks, after which nodes have dropped a transaction that the wallet no longer has pending.
   */
  private static final int FORGOTTEN = 2_016;

  /** Dry runs complete sends too, so only the latest are remembered until their commit. */
  private static final int MOST_COMPLETED = 10_000;

  private final Page page = new Page("dev.coinpicker.sends");
  private final Map<Sha256Hash, Send> sends = new ConcurrentHashMap<>();

  /** The sends that have no id yet, by their shapes. */
  private final Map<Sha256Hash, Terms> completed =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumSize(MOST_COMPLETED)
          .<Sha256Hash, Terms>build()
          .asMap();

  private volatile boolean unsaved;
  private int prunedAt = Integer.MIN_VALUE;

  OwnSends() {}

  void read(Wallet wallet) {
    page.readIfChanged(wallet, Send::read)
        .ifPresent(
            stored -> {
              sends.clear();
              stored.forEach(send -> sends.put(send.id, send));
            });
  }

  boolean isDamaged() {
    return page.isDamaged();
  }

  /** Notes a completed send, to know it by its shape when it is committed. */
  public void completed(Sha256Hash shape, Terms terms) {
    completed.put(shape, terms);
  }

  public boolean contains(Wallet wallet, Transaction tx) {
    return find(wallet, tx) != null;
  }

  /** Returns how a send was asked for, if a picker planned it. */
  public Optional<Terms> terms(Wallet wallet, Transaction tx) {
    return Optional.ofNullable(find(wallet, tx)).map(send -> send.terms);
  }

  /** Returns the transactions that lost to a send at its commit, parents first. */
  public List<Sha256Hash> replacedBy(Transaction tx) {
    Send send = sends.get(tx.getTxId());
    return send == null ? ImmutableList.of() : send.replaced;
  }

  private @Nullable Send find(Wallet wallet, Transaction tx) {
    Send known = sends.get(tx.getTxId());
    if (completed.isEmpty() || (known != null && known.terms != null)) {
      return known;
    }
    Terms terms = completed.remove(Shape.of(tx));
    return terms == null ? known : put(wallet, tx, replacedBy(tx), terms);
  }

  /** Notes that the wallet made a transaction, and which others have just lost to it. */
  public void add(Wallet wallet, Transaction tx, List<Sha256Hash> replaced) {
    Send known = find(wallet, tx);
    if (known == null || !replaced.isEmpty()) {
      put(wallet, tx, replaced, known == null ? null : known.terms);
    }
  }

  private Send put(
      Wallet wallet, Transaction tx, List<Sha256Hash> replaced, @Nullable Terms terms) {
    return put(
        new Send(tx.getTxId(), wallet.getLastBlockSeenHeight(), isShared(tx), replaced, terms));
  }

  private Send put(Send send) {
    sends.put(send.id, send);
    unsaved = true;
    return send;
  }

  /** Notes that another wallet of this process has taken a send. */
  public void share(Sha256Hash id) {
    Send send = sends.get(id);
    if (send != null) {
      put(new Send(id, send.height, true, send.replaced, send.terms));
    }
  }

  public boolean isShared(Transaction tx) {
    Send send = sends.get(tx.getTxId());
    return send != null && send.shared;
  }

  /** Has the next save write, whether or not anything has changed. */
  public void rewrite() {
    unsaved = true;
  }

  /** Writes what has changed, without the sends that no longer need a record. */
  public void save(Wallet wallet) {
    int height = wallet.getLastBlockSeenHeight();
    if (height != prunedAt) {
      prunedAt = height;
      if (sends.values().removeIf(send -> isSettled(wallet, send, height))) {
        unsaved = true;
      }
    }
    if (unsaved) {
      unsaved = false;
      page.write(wallet, Collections2.transform(sends.values(), send -> send.line));
    }
  }

  private static boolean isSettled(Wallet wallet, Send send, int height) {
    Transaction tx = wallet.getTransaction(send.id);
    if (tx != null && !wallet.getTransactionPool(DEAD).containsKey(send.id)) {
      return tx.getConfidence().getDepthInBlocks() >= BURIED;
    }
    return height - (long) send.height >= FORGOTTEN
        || (tx != null
            && tx.getInputs().stream()
                .map(input -> DoubleSpends.spender(wallet, input.getOutpoint()))
                .anyMatch(
                    rival -> rival != null && rival.getConfidence().getDepthInBlocks() >= BURIED));
  }

  private static final class Send {
    final Sha256Hash id;
    final int height;
    final boolean shared;
    final List<Sha256Hash> replaced;
    final @Nullable Terms terms;
    final String line;

    Send(
        Sha256Hash id,
        int height,
        boolean shared,
        List<Sha256Hash> replaced,
        @Nullable Terms terms) {
      this.id = id;
      this.height = height;
      this.shared = shared;
      this.replaced = ImmutableList.copyOf(replaced);
      this.terms = terms;
      line =
          Page.line(
              Iterables.concat(
                  ImmutableList.of(id, height, shared ? 1 : 0, replaced),
                  terms == null ? ImmutableList.of() : terms.fields()));
    }

    static Send read(Iterator<String> fields) {
      return new Send(
          Sha256Hash.wrap(fields.next()),
          Integer.parseInt(fields.next()),
          fields.next().equals("1"),
          Page.list(fields.next(), Sha256Hash::wrap),
          fields.hasNext() ? new Terms(fields) : null);
    }
  }
}
