package dev.coinpicker.internal.mempool;

import com.google.common.collect.ImmutableMap;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Sha256Hash;

/**
 * The pending ancestors of a new transaction: what they are owed, and what nodes then allow it. The
 * limits are those of old and new nodes together. Immutable, but for one thread.
 */
public final class Ancestry {
  /** Bitcoin Core's limits on a cluster. The size also bounds older nodes' packages. */
  private static final int MAX_CLUSTER_COUNT = 64;

  private static final int MAX_CLUSTER_VSIZE = 101_000;

  /** BIP 431 restricts transactions of this version. */
  private static final int TRUC_VERSION = 3;

  private static final int MAX_TRUC_VSIZE = 10_000;
  private static final int MAX_TRUC_CHILD_VSIZE = 1_000;

  private final Mempool mempool;
  private final FeeRate rate;
  private final long version;
  private final int chainLimit;
  private final Map<Cluster, BitSet> ancestors;

  /** Shared by all that derive from one empty ancestry, so that each block is built once. */
  private final Map<Cluster, BitSet> mined;

  Ancestry(Mempool mempool, FeeRate rate, long version, int chainLimit) {
    this.mempool = mempool;
    this.rate = rate;
    this.version = version;
    this.chainLimit = chainLimit;
    ancestors = ImmutableMap.of();
    mined = new HashMap<>();
  }

  private Ancestry(Ancestry from, Map<Cluster, BitSet> ancestors) {
    mempool = from.mempool;
    rate = from.rate;
    version = from.version;
    chainLimit = from.chainLimit;
    mined = from.mined;
    this.ancestors = ancestors;
  }

  public Ancestry with(Utxo input) {
    Entry parent = mempool.parentOf(input);
    if (parent == null) {
      return this;
    }
    BitSet members = (BitSet) parent.ancestors.clone();
    members.or(ancestors.getOrDefault(parent.cluster(), members));
    if (ancestors.isEmpty()) {
      return new Ancestry(this, ImmutableMap.of(parent.cluster(), members));
    }
    Map<Cluster, BitSet> more = new HashMap<>(ancestors);
    more.put(parent.cluster(), members);
    return new Ancestry(this, more);
  }

  public Ancestry with(List<Utxo> inputs) {
    Ancestry ancestry = this;
    for (Utxo input : inputs) {
      ancestry = ancestry.with(input);
    }
    return ancestry;
  }

  List<Sha256Hash> ids() {
    List<Sha256Hash> ids = new ArrayList<>();
    ancestors.forEach(
        (cluster, members) -> members.stream().forEach(i -> ids.add(cluster.entries.get(i).tx.id)));
    return ids;
  }

  /** Returns a key that is equal for pending coins that may share ancestors. */
  Object familyOf(Utxo coin) {
    Entry parent = mempool.parentOf(coin);
    return parent == null ? coin.txId() : parent.cluster();
  }

  /** Returns the satoshis that lift the ancestors to the rate. Each is paid for once. */
  public long feeOwed() {
    return owed(false);
  }

  /**
   * Returns the least that can be owed once more inputs have joined. A relative that pays above the
   * rate, though too little to lift its ancestors, lowers their debt.
   */
  public long leastOwed() {
    return owed(true);
  }

  private long owed(boolean withRelatives) {
    long surplus = 0;
    for (Map.Entry<Cluster, BitSet> part : ancestors.entrySet()) {
      BitSet left = (BitSet) part.getValue().clone();
      if (withRelatives) {
        part.getKey().addPayingAbove(rate, left);
      }
      left.andNot(mined.computeIfAbsent(part.getKey(), cluster -> cluster.minedAt(rate)));
      surplus += part.getKey().surplus(left, rate);
    }
    return (Math.max(0, -surplus) + 999) / 1000;
  }

  /** Returns the millisatoshis by which these ancestors are owed more than some of them are. */
  public long debtBeyond(Ancestry fewer) {
    return Math.max(0, feeOwed() - fewer.feeOwed()) * 1000;
  }

  /** Returns how many unrelated families the ancestors belong to. */
  public int families() {
    return ancestors.size();
  }

  /** Returns how many more ancestors nodes would allow. */
  public int room() {
    int count = 0;
    for (BitSet members : ancestors.values()) {
      count += members.cardinality();
    }
    return chainLimit - 1 - count;
  }

  /**
   * Returns whether the chains of ancestors and descendants, and the cluster, stay short enough.
   */
  public boolean keepsChainLimits() {
    int clusterCount = 1;
    for (Cluster cluster : ancestors.keySet()) {
      clusterCount += cluster.entries.size();
    }
    // Whoever raises the chain limit past a cluster's has a node that is set up for it.
    if (room() < 0 || clusterCount > Math.max(MAX_CLUSTER_COUNT, chainLimit)) {
      return false;
    }
    for (Map.Entry<Cluster, BitSet> part : ancestors.entrySet()) {
      Cluster cluster = part.getKey();
      if (cluster.entries.size() >= chainLimit
          && part.getValue().stream().anyMatch(i -> cluster.descendants(i) >= chainLimit)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether version 3 mixes with no other, and makes at most one parent and one child. */
  public boolean keepsVersionRules() {
    for (Map.Entry<Cluster, BitSet> part : ancestors.entrySet()) {
      List<Entry> family = part.getKey().entries;
      BitSet members = part.getValue();
      for (int i = members.nextSetBit(0); i >= 0; i = members.nextSetBit(i + 1)) {
        if ((family.get(i).tx.version == TRUC_VERSION) != (version == TRUC_VERSION)) {
          return false;
        }
      }
      if (version == TRUC_VERSION && (ancestors.size() > 1 || family.size() > 1)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the size that nodes allow the new transaction. */
  public int maxVsize() {
    int room = MAX_CLUSTER_VSIZE;
    for (Cluster cluster : ancestors.keySet()) {
      room -= cluster.vsize();
    }
    return version != TRUC_VERSION
        ? room
        : Math.min(room, ancestors.isEmpty() ? MAX_TRUC_VSIZE : MAX_TRUC_CHILD_VSIZE);
  }

  /** Returns whether nodes accept a transaction of this size with these ancestors. */
  public boolean allows(int vsize) {
    return vsize <= maxVsize() && keepsChainLimits() && keepsVersionRules();
  }
}
