package dev.coinpicker.internal.planning;

import com.google.common.collect.Lists;
import dev.coinpicker.model.PastPayment;
import dev.coinpicker.model.Spend;
import java.util.List;

/** What a transaction has to do, whichever coins it spends. Immutable. */
public final class Target {
  final Spend spend;
  final Payer payer;
  final long version;

  /** Whether an input that the payment does not need would do harm. */
  final boolean minimal;

  private Target(Spend spend, Payer payer, long version, boolean minimal) {
    this.spend = spend;
    this.payer = payer;
    this.version = version;
    this.minimal = minimal;
  }

  public static Target of(Spend spend, Payer payer, long version) {
    // What is not needed would leave the wallet with the change.
    return new Target(spend, payer, version, !spend.changeType().isPresent());
  }

  /** Returns a target whose change may or may not stay in the wallet. */
  public static Target withUnknownChange(Spend spend, Payer payer) {
    return new Target(spend.withChange(spend.leastChange(), null), payer, 1, false);
  }

  public Target withHistory(List<PastPayment> history) {
    return new Target(spend.withHistory(history), payer, version, minimal);
  }

  /** Returns a later transaction like this one, for some of the upcoming payments. */
  Target followedBy(List<Integer> positions) {
    return of(
        spend.followedBy(Lists.transform(positions, spend.upcoming()::get)), Payer.SENDER, version);
  }
}
