package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.bitcoinj.core.TransactionOutPoint;

/** Sums and joins of coin lists. */
public final class Utxos {
  public static final Comparator<Utxo> LARGEST_FIRST =
      Comparator.comparing(Utxo::value)
          .reversed()
          .thenComparing(Utxo::txId)
          .thenComparingInt(Utxo::index);

  private Utxos() {}

  public static long value(Collection<? extends Utxo> coins) {
    long sum = 0;
    for (Utxo coin : coins) {
      sum = Math.addExact(sum, coin.value().value);
    }
    return sum;
  }

  public static List<Utxo> join(List<Utxo> coins, Collection<Candidate> candidates) {
    List<Utxo> joined = new ArrayList<>(coins);
    for (Candidate candidate : candidates) {
      joined.addAll(candidate.coins());
    }
    return joined;
  }

  public static TransactionOutPoint outPoint(Utxo coin) {
    return new TransactionOutPoint(coin.index(), coin.txId());
  }

  public static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
    return ImmutableList.<T>builderWithExpectedSize(first.size() + second.size())
        .addAll(first)
        .addAll(second)
        .build();
  }

  public static <T> List<T> filter(Collection<? extends T> items, Predicate<T> wanted) {
    return items.stream().filter(wanted).collect(Collectors.toList());
  }

  static Utxo first(Candidate candidate) {
    return candidate.coins().get(0);
  }
}
