package dev.coinpicker.internal.mempool;

import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.bitcoinj.base.Sha256Hash;
import org.jspecify.annotations.Nullable;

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
  private final Family[] families;

  /** By cluster. Shared by all that derive from one empty ancestry, so each block is built once. */
  private final @Nullable BitSet[] mined;

  /** The ancestors in one cluster. */
  private static final class Family {
    final Cluster cluster;
    final BitSet members;

    /** The millisatoshis that those whom no miner takes yet pay beyond the rate. */
    final long surplus;

    Family(Cluster cluster, BitSet members, long surplus) {
      this.cluster = cluster;
      this.members = members;
      this.surplus = surplus;
    }
  }

  Ancestry(Mempool mempool, FeeRate rate, long version, int chainLimit) {
    this.mempool = mempool;
    this.rate = rate;
    this.version = version;
    this.chainLimit = chainLimit;
    families = new Family[0];
    mined = new BitSet[mempool.clusters()];
  }

  private Ancestry(Ancestry from, Family[] families) {
    mempool = from.mempool;
    rate = from.rate;
    version = from.version;
    chainLimit = from.chainLimit;
    mined = from.mined;
    this.families = families;
  }

  public Ancestry with(Utxo input) {
    Entry parent = mempool.parentOf(input);
    if (parent == null) {
      return this;
    }
    Cluster cluster = parent.cluster();
    int at = 0;
    while (at < families.length && families[at].cluster.id != cluster.id) {
      at++;
    }
    BitSet members = parent.ancestors;
    if (at < families.length) {
      members = (BitSet) members.clone();
      members.or(families[at].members);
    }
    Family[] more = Arrays.copyOf(families, Math.max(families.length, at + 1));
    more[at] = new Family(cluster, members, surplus(cluster, members));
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
    for (Family family : families) {
      family.members.stream().forEach(i -> ids.add(family.cluster.entries.get(i).tx.id));
    }
    return ids;
  }

  /** Returns a key that is equal for pending coins that may share ancestors. */
  Object familyOf(Utxo coin) {
    Entry parent = mempool.parentOf(coin);
    return parent == null ? coin.txId() : parent.cluster();
  }

  /** Returns the satoshis that lift the ancestors to the rate. Each is paid for once. */
  public long feeOwed() {
    long surplus = 0;
    for (Family family : families) {
      surplus += family.surplus;
    }
    return debt(surplus);
  }

  /**
   * Returns the least that can be owed once more inputs have joined. A relative that pays above the
   * rate, though too little to lift its ancestors, lowers their debt.
   */
  public long leastOwed() {
    long surplus = 0;
    for (Family family : families) {
      BitSet withRelatives = family.cluster.payingAbove(rate);
      withRelatives.or(family.members);
      surplus += surplus(family.cluster, withRelatives);
    }
    return debt(surplus);
  }

  private long surplus(Cluster cluster, BitSet members) {
    BitSet taken = mined[cluster.id];
    if (taken == null) {
      taken = cluster.minedAt(rate);
      mined[cluster.id] = taken;
    }
    return cluster.surplus(members, taken, rate);
  }

  private static long debt(long surplus) {
    return (Math.max(0, -surplus) + 999) / 1000;
  }

  /** Returns the millisatoshis by which these ancestors are owed more than some of them are. */
  public long debtBeyond(Ancestry fewer) {
    return Math.max(0, feeOwed() - fewer.feeOwed()) * 1000;
  }

  /** Returns how many unrelated families the ancestors belong to. */
  public int families() {
    return families.length;
  }

  /** Returns how many more ancestors nodes would allow. */
  public int room() {
    int count = 0;
    for (Family family : families) {
      count += family.members.cardinality();
    }
    return chainLimit - 1 - count;
  }

  /**
   * Returns whether the chains of ancestors and descendants, and the cluster, stay short enough.
   */
  public boolean keepsChainLimits() {
    int clusterCount = 1;
    for (Family family : families) {
      clusterCount += family.cluster.entries.size();
    }
    // Whoever raises the chain limit past a cluster's has a node that is set up for it.
    if (room() < 0 || clusterCount > Math.max(MAX_CLUSTER_COUNT, chainLimit)) {
      return false;
    }
    for (Family family : families) {
      Cluster cluster = family.cluster;
      if (cluster.entries.size() >= chainLimit
          && family.members.stream().anyMatch(i -> cluster.descendants(i) >= chainLimit)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether version 3 mixes with no other, and makes at most one parent and one child. */
  public boolean keepsVersionRules() {
    for (Family family : families) {
      List<Entry> cluster = family.cluster.entries;
      BitSet members = family.members;
      for (int i = members.nextSetBit(0); i >= 0; i = members.nextSetBit(i + 1)) {
        if ((cluster.get(i).tx.version == TRUC_VERSION) != (version == TRUC_VERSION)) {
          return false;
        }
      }
      if (version == TRUC_VERSION && (families.length > 1 || cluster.size() > 1)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the size that nodes allow the new transaction. */
  public int maxVsize() {
    int room = MAX_CLUSTER_VSIZE;
    for (Family family : families) {
      room -= family.cluster.vsize();
    }
    return version != TRUC_VERSION
        ? room
        : Math.min(room, families.length == 0 ? MAX_TRUC_VSIZE : MAX_TRUC_CHILD_VSIZE);
  }

  /** Returns whether nodes accept a transaction of this size with these ancestors. */
  public boolean allows(int vsize) {
    return vsize <= maxVsize() && keepsChainLimits() && keepsVersionRules();
  }
}
