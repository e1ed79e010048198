package dev.coinpicker.internal.sending;

import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Pool;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Target;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Snapshot;
import org.jspecify.annotations.Nullable;

/** What the planner is to do for one send, at one moment. */
final class Job {
  /** For a replacement, the wallet as if the original had not been sent. */
  final Snapshot snapshot;

  final Pool pool;
  final Target target;
  final @Nullable Original original;

  Job(Snapshot snapshot, Pool pool, Target target) {
    this.snapshot = snapshot;
    this.pool = pool;
    this.target = target;
    original = null;
  }

  /** Makes the job of a replacement. */
  Job(Original original, Pool pool, Target target) {
    // Older nodes refuse a replacement that adds an unconfirmed input.
    Refusal.refuseIf(
        pool.required.stream()
            .anyMatch(
                coin -> coin.depth() == 0 && !original.outPoints.contains(Utxos.outPoint(coin))),
        "A replacement can add only confirmed coins");
    snapshot = original.before;
    this.pool = pool.withoutPending();
    this.target = target.replacing(original.eviction, original.fee);
    this.original = original;
  }

  Planner planner() {
    return snapshot.planner(pool, target);
  }
}
