package dev.coinpicker;

import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.bitcoinj.base.VarInt;

/** Sums and joins of coin lists. */
final class Utxos {
  static final Comparator<Utxo> LARGEST_FIRST =
      Comparator.comparing(Utxo::value)
          .reversed()
          .thenComparing(Utxo::txId)
          .thenComparingInt(Utxo::index);

  private Utxos() {}

  static long value(List<? extends Utxo> coins) {
    long sum = 0;
    for (Utxo coin : coins) {
      sum = Math.addExact(sum, coin.value().value);
    }
    return sum;
  }

  /**
   * Returns the size of the inputs, including the two bytes by which a count of 253 or more grows.
   */
  static int vsize(List<? extends Utxo> coins) {
    int sum = VarInt.sizeOf(coins.size()) - 1;
    for (Utxo coin : coins) {
      sum += coin.type().vsize();
    }
    return sum;
  }

  static List<Utxo> join(List<Utxo> coins, List<Candidate> candidates) {
    List<Utxo> joined = new ArrayList<>(coins);
    for (Candidate candidate : candidates) {
      joined.addAll(candidate.coins());
    }
    return joined;
  }
}
