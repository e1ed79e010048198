package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.math.LongMath;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.model.Utxo;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bitcoinj.base.BitcoinNetwork;

/** The coins of one payment, sorted by whether and when they may be spent. Immutable. */
public final class Pool {
  /** Pre-added and must-spend coins. */
  public final ImmutableList<Utxo> required;

  final ImmutableList<Utxo> confirmed;

  /** Eligible, but spent only if the confirmed coins cannot pay. */
  final ImmutableList<Utxo> unconfirmed;

  final ImmutableList<Exclusion> leftOut;
  final Ancestry ancestry;

  Pool(
      List<Utxo> required,
      Collection<? extends Utxo> confirmed,
      List<Utxo> unconfirmed,
      List<Exclusion> leftOut,
      Ancestry ancestry) {
    this.required = ImmutableList.copyOf(required);
    this.confirmed = ImmutableList.copyOf(confirmed);
    this.unconfirmed = ImmutableList.copyOf(unconfirmed);
    this.leftOut = ImmutableList.copyOf(leftOut);
    this.ancestry = ancestry;
  }

  /** Returns coins that belong to no wallet, and so are all eligible. */
  public static Pool of(Collection<? extends Utxo> coins) {
    long sum = 0;
    for (Utxo coin : coins) {
      sum = LongMath.saturatedAdd(sum, Math.max(0, coin.value().value));
    }
    checkArgument(sum <= BitcoinNetwork.MAX_MONEY.value, "the coins exceed 21 million BTC");
    return new Pool(
        ImmutableList.of(), coins, ImmutableList.of(), ImmutableList.of(), Ancestry.NONE);
  }

  /** Returns this pool with other required coins. */
  public Pool requiring(List<Utxo> coins) {
    Set<Utxo> taken = new HashSet<>(coins);
    return new Pool(
        coins,
        Utxos.filter(confirmed, coin -> !taken.contains(coin)),
        Utxos.filter(unconfirmed, coin -> !taken.contains(coin)),
        leftOut,
        ancestry);
  }

  public List<Utxo> optional() {
    return Utxos.concat(confirmed, unconfirmed);
  }
}
