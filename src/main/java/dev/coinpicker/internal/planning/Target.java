package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.coinpicker.internal.mempool.Eviction;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Spend;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.bitcoinj.base.Coin;
import org.jspecify.annotations.Nullable;

/** What a transaction has to do, whichever coins it spends. Only a fresh copy is written to. */
public final class Target implements Cloneable {
  Spend spend;
  Payer payer;
  final long version;

  /** How many of the required coins are inputs already, and so keep their places. */
  int preAdded;

  /** Whether bitcoinj settles the fee, at its own estimates of size. */
  boolean estimated;

  Eviction eviction = Eviction.NONE;
  Coin replacedFee = Coin.ZERO;
  @Nullable Coin exactFee;

  /** The change outputs to keep. The largest takes up the difference. */
  List<Coin> changes = ImmutableList.of(Coin.ZERO);

  /** The positions of the payments that bear a recipients' fee; if empty, all that can. */
  Set<Integer> bearers = ImmutableSet.of();

  public Target(Spend spend, Payer payer, long version) {
    this.spend = spend;
    this.payer = payer;
    this.version = version;
  }

  private Target copy(Consumer<Target> edit) {
    try {
      Target copy = (Target) clone();
      edit.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns a target that bitcoinj will price itself, and whose change may leave the wallet. */
  public static Target withUnknownChange(Spend spend, Payer payer) {
    return new Target(spend.withChange(spend.leastChange(), null), payer, 1)
        .copy(t -> t.estimated = true);
  }

  public Target withPreAdded(int count) {
    return copy(t -> t.preAdded = count);
  }

  /** Returns this target with every input left where the algorithm put it. */
  public Target inPickedOrder() {
    return withPreAdded(Integer.MAX_VALUE);
  }

  public Target withHistory(List<PastPayment> history) {
    return copy(t -> t.spend = spend.withHistory(history));
  }

  /** Returns this target as the replacement of a transaction that paid this fee. */
  public Target replacing(Eviction evicted, Coin fee) {
    return copy(
        t -> {
          t.eviction = evicted;
          t.replacedFee = fee;
        });
  }

  /** Keeps a replaced transaction's change outputs. If money is short, the smallest go first. */
  public Target withChanges(List<Coin> amounts) {
    return amounts.isEmpty() ? this : copy(t -> t.changes = ImmutableList.copyOf(amounts));
  }

  /** Pays exactly this fee. The rate becomes the least that nodes relay, which it has to reach. */
  public Target withFee(Coin fee) {
    Spend relayed = Spend.of(spend.payments(), Limits.LEAST_RELAYED);
    return copy(
        t -> {
          t.exactFee = fee;
          t.spend = relayed.withChange(spend.leastChange(), spend.changeType().orElse(null));
        });
  }

  /** Takes the fee, or a replacement's increase, from the payments at these positions. */
  public Target withFeeFrom(Set<Integer> positions) {
    int count = payer == Payer.SELF ? 0 : spend.payments().size();
    for (int position : positions) {
      String complaint = "Output " + position + " cannot bear the fee: ";
      Refusal.refuseIf(
          position < 0 || position >= count, complaint + "there are " + count + ", counted from 0");
      Refusal.refuseIf(
          spend.payments().get(position).dustLimit().isZero(), complaint + "it is an OP_RETURN");
    }
    return copy(
        t -> {
          t.payer = payer == Payer.SWEEP ? payer : Payer.RECIPIENTS;
          t.bearers = ImmutableSet.copyOf(positions);
        });
  }

  /** Returns whether it only amends what the wallet has sent or holds, and makes no new payment. */
  boolean amends() {
    return payer == Payer.SELF || !eviction.isEmpty();
  }

  /** Returns whether it may take inputs that it does not need, to merge them into its change. */
  boolean tidies() {
    return !amends() && exactFee == null && spend.changeType().isPresent();
  }

  /** Returns whether what the inputs must hold is the same however many they are. */
  boolean hasFixedSum() {
    return payer == Payer.RECIPIENTS || exactFee != null;
  }

  /** Returns a later transaction like this one, for some of the upcoming payments. */
  Target followedBy(List<Integer> positions) {
    return new Target(
        spend.followedBy(Lists.transform(positions, spend.upcoming()::get)), Payer.SENDER, version);
  }
}
