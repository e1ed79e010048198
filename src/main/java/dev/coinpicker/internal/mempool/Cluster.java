package dev.coinpicker.internal.mempool;

import dev.coinpicker.model.FeeRate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Pending transactions that are joined through parents and children. A set of them is a set of
 * positions.
 */
final class Cluster {
  /** Its position among the clusters of its mempool. */
  final int id;

  /** Parents come before their children. */
  final List<Entry> entries = new ArrayList<>(1);

  private int vsize;

  Cluster(int id) {
    this.id = id;
  }

  void add(Entry entry) {
    entry.index = entries.size();
    entry.ancestors.set(entry.index);
    entries.add(entry);
    vsize += entry.tx.vsize;
  }

  int vsize() {
    return vsize;
  }

  /** Returns how many descendants a member has, itself included. */
  int descendants(int index) {
    int count = 0;
    for (int i = index; i < entries.size(); i++) {
      count += entries.get(i).ancestors.get(index) ? 1 : 0;
    }
    return count;
  }

  /** Returns the millisatoshis that some members, but for the mined ones, pay beyond a rate. */
  long surplus(BitSet members, BitSet mined, FeeRate rate) {
    long sum = 0;
    for (int i = members.nextSetBit(0); i >= 0; i = members.nextSetBit(i + 1)) {
      sum += mined.get(i) ? 0 : entries.get(i).tx.surplus(rate);
    }
    return sum;
  }

  /** Returns the members that pay above a rate by themselves. */
  BitSet payingAbove(FeeRate rate) {
    BitSet members = new BitSet();
    for (Entry entry : entries) {
      members.set(entry.index, entry.tx.surplus(rate) > 0);
    }
    return members;
  }

  /**
   * Returns the members that a miner takes at a rate without further help: each that pays the rate
   * both by itself and with the ancestors that are still left. Bitcoin Core's wallet builds the
   * same block.
   */
  BitSet minedAt(FeeRate rate) {
    BitSet mined = new BitSet();
    int i = 0;
    while (i < entries.size()) {
      Entry entry = entries.get(i++);
      // A rival or a locked transaction may be in no mempool, so it lifts nothing.
      if (mined.get(entry.index)
          || entry.standing.compareTo(Standing.FOREIGN) > 0
          || entry.tx.surplus(rate) < 0) {
        continue;
      }
      if (surplus(entry.ancestors, mined, rate) >= 0) {
        // Those passed over may have waited for one of these ancestors.
        i = mined.nextClearBit(entry.ancestors.nextSetBit(0)) + 1;
        mined.or(entry.ancestors);
      }
    }
    return mined;
  }
}
