package dev.coinpicker.internal.planning;

import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Spend;
import java.util.List;
import org.bitcoinj.base.Coin;

/** What a transaction has to do, whichever coins it spends. Immutable. */
public final class Target {
  final Spend spend;
  final Payer payer;
  final long version;

  /** How many of the required coins are inputs already, and so keep their places. */
  final int preAdded;

  /** Whether an input that the payment does not need would do harm. */
  final boolean minimal;

  final Eviction eviction;

  /** The fee of the replaced transaction, where its recipients are to bear only the increase. */
  final long feePaid;

  private Target(
      Spend spend,
      Payer payer,
      long version,
      int preAdded,
      boolean minimal,
      Eviction eviction,
      long feePaid) {
    this.spend = spend;
    this.payer = payer;
    this.version = version;
    this.preAdded = preAdded;
    this.minimal = minimal;
    this.eviction = eviction;
    this.feePaid = feePaid;
  }

  public static Target of(Spend spend, Payer payer, long version) {
    // What is not needed would leave the wallet with the change.
    return new Target(
        spend,
        payer,
        version,
        0,
        payer == Payer.SELF || !spend.changeType().isPresent(),
        Eviction.NONE,
        0);
  }

  /** Returns a target whose change may or may not stay in the wallet. */
  public static Target withUnknownChange(Spend spend, Payer payer) {
    return new Target(
        spend.withChange(spend.leastChange(), null), payer, 1, 0, false, Eviction.NONE, 0);
  }

  public Target withPreAdded(int count) {
    return new Target(spend, payer, version, count, minimal, eviction, feePaid);
  }

  /** Returns this target with every input left where the algorithm put it. */
  public Target inPickedOrder() {
    return withPreAdded(Integer.MAX_VALUE);
  }

  public Target withHistory(List<PastPayment> history) {
    return new Target(
        spend.withHistory(history), payer, version, preAdded, minimal, eviction, feePaid);
  }

  /** Returns this target as the replacement of a transaction that paid this fee. */
  public Target replacing(Eviction evicted, Coin fee) {
    return new Target(
        spend, payer, version, preAdded, true, evicted, payer == Payer.RECIPIENTS ? fee.value : 0);
  }

  /** Returns whether it only amends what the wallet has sent or holds, and makes no new payment. */
  boolean amends() {
    return payer == Payer.SELF || !eviction.isEmpty();
  }

  /** Returns a later transaction like this one, for some of the upcoming payments. */
  Target followedBy(List<Integer> positions) {
    return of(
        spend.followedBy(Lists.transform(positions, spend.upcoming()::get)), Payer.SENDER, version);
  }
}
