package dev.coinpicker.internal.mempool;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.Sha256Hash;
import org.bitcoinj.core.TransactionOutPoint;

/**
 * What would be undone if a replaced transaction confirmed after all. bitcoinj then kills its
 * rivals and their descendants, and throws halfway if it reaches one of them twice. So a new
 * transaction may hang on each replaced one in one way only: through coins that it spent, or
 * through a single coin that it would undo.
 */
public final class Exposure {
  public static final Exposure NONE = new Exposure(Mempool.EMPTY, ImmutableList.of());

  private final List<Replaced> replaced = new ArrayList<>();

  /** Takes the inputs of each replaced transaction that may still confirm. */
  public Exposure(Mempool mempool, List<Set<TransactionOutPoint>> replacedInputs) {
    for (Set<TransactionOutPoint> inputs : replacedInputs) {
      Eviction undone = mempool.eviction(mempool.spenders(inputs));
      if (!undone.isEmpty()) {
        replaced.add(new Replaced(inputs, undone.ids));
      }
    }
  }

  public boolean allows(List<Utxo> inputs) {
    return replaced.stream().allMatch(one -> one.links(inputs) <= 1);
  }

  /**
   * Returns the coins to leave out so that any of the rest may join the required ones. The more
   * valuable way stays.
   */
  public Set<Utxo> barred(List<Utxo> required, Iterable<Utxo> coins) {
    Set<Utxo> barred = new HashSet<>();
    for (Replaced one : replaced) {
      List<Utxo> freed = new ArrayList<>();
      List<List<Utxo>> ways = Lists.newArrayList(ImmutableList.of(freed));
      for (Utxo coin : Iterables.filter(coins, coin -> !barred.contains(coin))) {
        if (one.undoes(coin)) {
          ways.add(ImmutableList.of(coin));
        } else if (one.spent(coin)) {
          freed.add(coin);
        }
      }
      ways.forEach(barred::addAll);
      ways.stream()
          .filter(way -> one.links(Iterables.concat(required, way)) <= 1)
          .max(
              Comparator.comparingLong(
                  way -> way.stream().mapToLong(coin -> coin.value().value).sum()))
          .ifPresent(way -> way.forEach(barred::remove));
    }
    return barred;
  }

  private static final class Replaced {
    final Set<TransactionOutPoint> inputs;
    final Set<Sha256Hash> undone;

    Replaced(Set<TransactionOutPoint> inputs, Set<Sha256Hash> undone) {
      this.inputs = inputs;
      this.undone = undone;
    }

    boolean spent(Utxo coin) {
      return inputs.contains(new TransactionOutPoint(coin.index(), coin.txId()));
    }

    boolean undoes(Utxo coin) {
      return undone.contains(coin.txId());
    }

    int links(Iterable<Utxo> coins) {
      return (Iterables.any(coins, this::spent) ? 1 : 0)
          + Iterables.size(Iterables.filter(coins, this::undoes));
    }
  }
}
