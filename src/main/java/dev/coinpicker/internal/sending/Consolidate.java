package dev.coinpicker.internal.sending;

import com.google.common.collect.Ordering;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.reading.PaymentHistory;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.FeeRate;
import dev.coinpicker.model.PastPayment;
import java.util.List;
import java.util.stream.Collectors;
import org.bitcoinj.base.Coin;

/** Merges small coins into one, within a fee budget. */
final class Consolidate implements Intent {
  /** Fewer past payments than this do not tell what the wallet usually pays. */
  private static final int LEAST_HISTORY = 10;

  private final Coin budget;

  Consolidate(Coin budget) {
    Order.checkFee("a fee budget", budget);
    this.budget = budget;
  }

  @Override
  public Settings adjust(Settings settings) {
    return settings.with(
        Setting.MAX_FEE, Ordering.natural().min(budget, settings.get(Setting.MAX_FEE)));
  }

  @Override
  public boolean choosesItsCoins() {
    return true;
  }

  @Override
  public Job job(Snapshot snapshot, Order order, Scope scope) {
    Refusal.refuseIf(order.fee != null, "A consolidation takes a fee budget, not an exact fee");
    return new Job(snapshot, snapshot.pool(scope), Requests.toSelf(order, snapshot.keys));
  }

  @Override
  public CheckedPlan plan(Planner planner, Job job) {
    Snapshot snapshot = job.snapshot;
    // Transactions that paid nobody, such as earlier consolidations, chose their moment.
    List<FeeRate> past =
        PaymentHistory.of(snapshot.wallet).stream()
            .filter(payment -> payment.amount().isPositive())
            .map(PastPayment::feeRate)
            .sorted()
            .collect(Collectors.toList());
    boolean learned =
        !snapshot.settings.has(Setting.LONG_TERM_RATE) && past.size() >= LEAST_HISTORY;
    return planner.consolidate(
        learned ? past.get(past.size() / 2) : snapshot.config.longTermRate());
  }
}
