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
  /** Parents come before their children. */
  final List<Entry> entries = new ArrayList<>(1);

  private int vsize;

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

  /** Returns the millisatoshis that some members together pay beyond a rate. */
  long surplus(BitSet members, FeeRate rate) {
    long sum = 0;
    for (int i = members.nextSetBit(0); i >= 0; i = members.nextSetBit(i + 1)) {
      sum += entries.get(i).tx.surplus(rate);
    }
    return sum;
  }

  /** Adds the members that pay above a rate by themselves to a set. */
  void addPayingAbove(FeeRate rate, BitSet members) {
    for (Entry entry : entries) {
      if (entry.tx.surplus(rate) > 0) {
        members.set(entry.index);
      }
    }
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
      BitSet rest = (BitSet) entry.ancestors.clone();
      rest.andNot(mined);
      if (surplus(rest, rate) >= 0) {
        mined.or(rest);
        // Those passed over may have waited for one of these ancestors.
        i = rest.nextSetBit(0) + 1;
      }
    }
    return mined;
  }
}
