package dev.coinpicker.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** What an algorithm takes or leaves: one coin, or an address's coins when they are grouped. */
public final class Candidate {
  private final Utxo first;

  /** Null for a single coin, which spares large pools a list per coin. */
  private final @Nullable ImmutableList<Utxo> group;

  private final long effectiveValue;
  private final int vsize;
  private final int depth;

  private Candidate(
      Utxo first, @Nullable ImmutableList<Utxo> group, long effectiveValue, int vsize) {
    checkArgument(effectiveValue > 0, "a candidate's effective value must be positive");
    this.first = first;
    this.group = group;
    this.effectiveValue = effectiveValue;
    this.vsize = vsize;
    depth = group == null ? first.depth() : group.stream().mapToInt(Utxo::depth).min().orElse(0);
  }

  /** Returns a coin that contributes so many millisatoshis. */
  public static Candidate of(Utxo coin, long effectiveValue) {
    return new Candidate(coin, null, effectiveValue, vsizeOf(coin));
  }

  /** Returns coins of one address that together contribute so many millisatoshis. */
  public static Candidate of(List<? extends Utxo> coins, long effectiveValue) {
    if (coins.size() == 1) {
      return of(coins.get(0), effectiveValue);
    }
    int vsize = coins.stream().mapToInt(Candidate::vsizeOf).sum();
    return new Candidate(coins.get(0), ImmutableList.copyOf(coins), effectiveValue, vsize);
  }

  private static int vsizeOf(Utxo coin) {
    return (coin.weight() + 3) / 4;
  }

  /** Returns the coins. */
  public List<Utxo> coins() {
    return group == null ? ImmutableList.of(first) : group;
  }

  /** Returns the number of coins. */
  public int inputs() {
    return group == null ? 1 : group.size();
  }

  /**
   * Returns the value less the fee for spending it and what its pending ancestors are owed, in
   * millisatoshis. When the recipients pay the fee, or it is fixed, nothing is subtracted.
   */
  public long effectiveValue() {
    return effectiveValue;
  }

  /** Returns the face value. */
  public Coin value() {
    return group == null
        ? first.value()
        : group.stream().map(Utxo::value).reduce(Coin.ZERO, Coin::add);
  }

  /** Returns the size of the inputs, each rounded up. */
  public int vsize() {
    return vsize;
  }

  /** Returns the confirmations of the youngest coin. */
  public int depth() {
    return depth;
  }

  /** Returns a key that is equal for candidates on the same address. */
  public Object address() {
    return first.address();
  }

  Utxo first() {
    return first;
  }
}
