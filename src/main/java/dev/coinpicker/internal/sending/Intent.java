package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Scope;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.settings.Settings;
import java.util.List;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.SendRequest;
import org.bitcoinj.wallet.Wallet;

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
  Planner planner(Snapshot snapshot, SendRequest request, Scope scope);

  default CheckedPlan plan(Planner planner, Snapshot snapshot) {
    return planner.plan();
  }

  /** Called under the wallet's lock once bitcoinj is to build the plan. */
  default void completing(Wallet wallet) {}

  /** Returns the coins that the send would take out of existence, which its hold must cover too. */
  default List<TransactionOutPoint> undone(Snapshot snapshot) {
    return ImmutableList.of();
  }
}
