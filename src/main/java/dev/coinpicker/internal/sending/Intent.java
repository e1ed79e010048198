package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.settings.Settings;
import java.util.List;
import org.bitcoinj.core.TransactionOutPoint;

/**
 * What a send is for. Each kind only shapes the coins and the target; the road from there is the
 * same.
 */
interface Intent {
  /** Returns the settings for this kind of send. */
  default Settings adjust(Settings settings) {
    return settings;
  }

  /** Returns the change that may be spent before a peer has announced it. */
  default List<TransactionOutPoint> expected() {
    return ImmutableList.of();
  }

  /** Looks at the wallet as it is now, and refuses if the send has lost its point. */
  Job job(Snapshot snapshot, Order order, Scope scope);

  default CheckedPlan plan(Planner planner, Job job) {
    return planner.plan();
  }

  /** Adds what only this kind of send knows about its plan. */
  default void review(Review review) {}

  /** Returns whether a bump of this send must add no coin, whatever the settings were. */
  default boolean choosesItsCoins() {
    return false;
  }
}
