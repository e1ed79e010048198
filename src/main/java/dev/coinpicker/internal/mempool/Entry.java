package dev.coinpicker.internal.mempool;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pending transaction in its place among the others. Only {@link Mempool} writes to it. */
final class Entry {
  final PendingTx tx;
  final List<Entry> parents = new ArrayList<>(0);
  final List<Entry> children = new ArrayList<>(0);
  int parentsPlaced;
  boolean hasRival;
  Standing standing;

  /** Its position in its cluster. */
  int index;

  /** The positions of its ancestors. It counts among them, as in a node. */
  final BitSet ancestors = new BitSet();

  @Nullable Cluster cluster;

  Entry(PendingTx tx) {
    this.tx = tx;
    standing = tx.standing;
  }

  Cluster cluster() {
    return requireNonNull(cluster);
  }
}
