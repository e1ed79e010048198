package dev.coinpicker.internal.mempool;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableSet;
import java.util.HashSet;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;

/** The pending transactions that a replacement pushes out, and what nodes ask for that. */
public final class Eviction {
  public static final Eviction NONE = new Eviction(ImmutableSet.of());

  /** What a replacement pays for its own relay, in sat/kvB. Newer nodes ask a tenth of it. */
  private static final long INCREMENTAL_RATE = 1_000;

  public final Set<Sha256Hash> ids;
  public final long fee;

  /** The least rate above any that a miner gets from them, in sat/kvB. */
  private final long rateToBeat;

  Eviction(Set<Entry> evicted) {
    ids = ImmutableSet.copyOf(Collections2.transform(evicted, entry -> entry.tx.id));
    fee = fee(evicted);
    rateToBeat = evicted.isEmpty() ? 0 : bestRate(evicted) + 1;
  }

  /** Takes the best package, and adds others for as long as that raises the rate. */
  private static long bestRate(Set<Entry> evicted) {
    Set<Entry> best = ImmutableSet.of();
    while (true) {
      Set<Entry> before = best;
      for (Entry entry : evicted) {
        Set<Entry> more = new HashSet<>(before);
        entry.ancestors.stream().forEach(i -> more.add(entry.cluster().entries.get(i)));
        more.retainAll(evicted);
        best = rate(more) > rate(best) ? more : best;
      }
      if (best.equals(before)) {
        return Math.max(0, rate(best));
      }
    }
  }

  /** Bitcoin Core compares rates by weight, so rounding a size up would ask too little. */
  private static long rate(Set<Entry> entries) {
    return entries.isEmpty()
        ? -1
        : fee(entries) * 4000 / entries.stream().mapToInt(entry -> entry.tx.leastWeight).sum();
  }

  private static long fee(Set<Entry> entries) {
    return entries.stream().mapToLong(entry -> entry.tx.fee == null ? 0 : entry.tx.fee.value).sum();
  }

  public boolean isEmpty() {
    return ids.isEmpty();
  }

  /** Returns the millisatoshis that a replacement of this size must pay at least. */
  public long leastFee(int vsize) {
    return isEmpty() ? 0 : Math.max(fee * 1000 + INCREMENTAL_RATE * vsize, rateToBeat * vsize);
  }

  /** Returns the most by which one more vB raises that fee. */
  public long leastRate() {
    return isEmpty() ? 0 : Math.max(INCREMENTAL_RATE, rateToBeat);
  }
}
