package dev.coinpicker.internal.mempool;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import com.google.common.collect.Ordering;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.bitcoinj.base.Coin;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** A wallet's pending transactions as a node would see them. Immutable. */
public final class Mempool {
  public static final Mempool EMPTY = new Mempool(ImmutableList.of());

  private final Map<Sha256Hash, Entry> entries;
  private final Map<TransactionOutPoint, Entry> spenders;
  private final int clusters;

  public Mempool(Collection<PendingTx> pending) {
    entries = Maps.newLinkedHashMapWithExpectedSize(pending.size());
    spenders = Maps.newHashMapWithExpectedSize(pending.size());
    pending.forEach(tx -> entries.put(tx.id, new Entry(tx)));
    entries.values().forEach(this::link);
    int found = 0;
    for (Entry entry : entries.values()) {
      if (entry.cluster == null) {
        gather(entry, new Cluster(found++));
      }
    }
    clusters = found;
    parentsFirst().forEach(Mempool::inherit);
  }

  /** Conflicts go by outpoint: bitcoinj's confidence forgets them when an ancestor confirms. */
  private void link(Entry entry) {
    for (TransactionOutPoint input : entry.tx.inputs) {
      Entry parent = entries.get(input.hash());
      if (parent != null && !entry.parents.contains(parent)) {
        entry.parents.add(parent);
        parent.children.add(entry);
      }
      Entry rival = spenders.put(input, entry);
      if (rival != null) {
        rival.hasRival = true;
        entry.hasRival = true;
      }
    }
  }

  private static void gather(Entry start, Cluster cluster) {
    Deque<Entry> open = new ArrayDeque<>(0);
    for (Entry entry = start; entry != null; entry = open.poll()) {
      if (entry.cluster == null) {
        entry.cluster = cluster;
        entry.parents.forEach(open::add);
        entry.children.forEach(open::add);
      }
    }
  }

  private List<Entry> parentsFirst() {
    List<Entry> order =
        entries.values().stream()
            .filter(entry -> entry.parents.isEmpty())
            .collect(Collectors.toList());
    for (int i = 0; i < order.size(); i++) {
      for (Entry child : order.get(i).children) {
        if (++child.parentsPlaced == child.parents.size()) {
          order.add(child);
        }
      }
    }
    return order;
  }

  private static void inherit(Entry entry) {
    entry.cluster().add(entry);
    if (entry.hasRival) {
      entry.standing = Ordering.natural().max(entry.standing, Standing.CONFLICTING);
    }
    for (Entry parent : entry.parents) {
      entry.ancestors.or(parent.ancestors);
      entry.standing = Ordering.natural().max(entry.standing, parent.standing);
    }
  }

  /** Returns how far a transaction without confirmations can be relied on. */
  public Standing standing(Sha256Hash id) {
    Entry entry = entries.get(id);
    return entry == null ? Standing.FOREIGN : entry.standing;
  }

  /**
   * Returns whether a coin's transaction, or a pending ancestor, has a rival or has lost to one.
   */
  public boolean isContested(Utxo coin) {
    Entry parent = parentOf(coin);
    return parent != null && parent.standing.compareTo(Standing.CONFLICTING) >= 0;
  }

  public boolean spends(TransactionOutPoint coin) {
    return spenders.containsKey(coin);
  }

  /** Returns the pending transactions that spend any of these coins. */
  public Set<Sha256Hash> spenders(Set<TransactionOutPoint> coins) {
    return entries.values().stream()
        .filter(entry -> !Collections.disjoint(coins, entry.tx.inputs))
        .map(entry -> entry.tx.id)
        .collect(Collectors.toSet());
  }

  /** Returns whether all these coins can come to exist, or some are of rival transactions. */
  public boolean canCoexist(List<? extends Utxo> coins) {
    Set<Entry> ancestors = new HashSet<>();
    for (Utxo coin : coins) {
      Entry parent = parentOf(coin);
      if (parent != null) {
        parent.ancestors.stream().forEach(i -> ancestors.add(parent.cluster().entries.get(i)));
      }
    }
    Set<TransactionOutPoint> spent = new HashSet<>();
    for (Entry entry : ancestors) {
      if (entry.standing == Standing.DEAD || !Collections.disjoint(spent, entry.tx.inputs)) {
        return false;
      }
      spent.addAll(entry.tx.inputs);
    }
    return true;
  }

  /**
   * Returns the ancestry of a new transaction that has no inputs yet.
   *
   * @param rate what it lifts its ancestors to
   */
  public Ancestry ancestry(FeeRate rate, long version, int chainLimit) {
    return new Ancestry(this, rate, version, chainLimit);
  }

  /** Returns what replacing these transactions takes with it: they and their descendants. */
  public Eviction eviction(Collection<Sha256Hash> replaced) {
    Set<Entry> evicted = new LinkedHashSet<>();
    for (Sha256Hash id : replaced) {
      Entry root = requireNonNull(entries.get(id));
      root.cluster().entries.stream()
          .filter(entry -> entry.ancestors.get(root.index))
          .forEach(evicted::add);
    }
    return new Eviction(evicted);
  }

  public Mempool without(Eviction eviction) {
    return new Mempool(
        entries.values().stream()
            .map(entry -> entry.tx)
            .filter(tx -> !eviction.ids.contains(tx.id))
            .collect(Collectors.toList()));
  }

  /** Returns this mempool with the fee of one transaction known, and ours to make up. */
  public Mempool payingFor(Sha256Hash id, Coin fee) {
    return new Mempool(
        Collections2.transform(
            entries.values(), entry -> entry.tx.id.equals(id) ? entry.tx.paidFor(fee) : entry.tx));
  }

  int clusters() {
    return clusters;
  }

  @Nullable Entry parentOf(Utxo coin) {
    return coin.depth() > 0 ? null : entries.get(coin.txId());
  }
}
