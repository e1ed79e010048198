package dev.coinpicker.internal.sending;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Ordering;
import dev.coinpicker.internal.bitcoinj.DoubleSpends;
import dev.coinpicker.internal.planning.CheckedPlan;
import dev.coinpicker.internal.planning.Planner;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Authorship;
import dev.coinpicker.internal.record.Claim;
import dev.coinpicker.internal.record.WalletRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.wallet.Wallet;
import org.jspecify.annotations.Nullable;

/** One request's claim on its coins, which passes on to whatever prepares that request again. */
final class HeldPlan {
  /** How long a follow-up holds its coins unless its first transaction was held for longer. */
  private static final Duration FOLLOW_UP = Duration.ofMinutes(10);

  /** Keeps "forever" within the range of an instant. */
  private static final Duration LONGEST = Duration.ofDays(365_000);

  private final Wallet wallet;
  private final Supplier<HeldPlan> next;

  /** Stands for this hold in the wallet's list, which must not refer to the wallet. */
  private final String token = UUID.randomUUID().toString();

  private volatile @Nullable Promise promise;

  HeldPlan(Wallet wallet) {
    this.wallet = wallet;
    next = Suppliers.memoize(() -> new HeldPlan(wallet))::get;
  }

  /** Returns the hold of this request's follow-up. */
  HeldPlan next() {
    return next.get();
  }

  /** Returns the coins that this request may not spend. */
  Set<TransactionOutPoint> ofOthers(Authorship authors) {
    return promise == null
        ? authors.heldByOthers(token)
        : authors.heldByOthers(token, next().token);
  }

  /** Sets a plan's coins aside, and those of its follow-up. Call it with the wallet's lock held. */
  void take(CheckedPlan plan, Job job, Order order, Duration duration) {
    Instant expiry = Instant.now().plus(Ordering.natural().min(duration, LONGEST));
    Original original = job.original;
    List<TransactionOutPoint> inputs = Lists.transform(plan.draft.inputs, Utxos::outPoint);
    WalletRecord record = WalletRecord.of(wallet);
    record.holds.put(
        original == null
            ? new Claim(token, inputs, expiry, ImmutableList.of())
            : new Claim(
                token,
                Utxos.concat(inputs, original.undone),
                expiry,
                ImmutableList.of(original.id)));
    record.holds.put(
        new Claim(
            next().token,
            Lists.transform(plan.followUpInputs(), Utxos::outPoint),
            expiry,
            ImmutableList.of()));
    promise = new Promise(plan, order.state(), expiry);
    // From now on a commit ends the hold.
    Referee.watch(wallet);
  }

  boolean isInForce() {
    Promise made = promise;
    return made != null && made.expiry.isAfter(Instant.now());
  }

  /** Saves the hold, if there is one, for a send that may now be signed elsewhere. */
  void completed(WalletRecord record, Blueprint blueprint) {
    if (isInForce()) {
      record.holds.completed(token, blueprint.shape, blueprint.changes, blueprint.terms);
      record.save(wallet);
    }
  }

  /** Sets aside for the follow-up those of its coins that nobody else has taken. */
  void handOver(List<TransactionOutPoint> coins) {
    Promise made = promise;
    Instant expiry =
        Ordering.natural()
            .max(Instant.now().plus(FOLLOW_UP), made == null ? Instant.MIN : made.expiry);
    Authorship authors = new Authorship(wallet);
    Set<TransactionOutPoint> free = new HashSet<>(coins);
    free.removeAll(next().ofOthers(authors));
    free.removeIf(coin -> DoubleSpends.spender(wallet, coin) != null);
    authors.record.holds.put(new Claim(next().token, free, expiry, ImmutableList.of()));
  }

  void release() {
    if (promise != null) {
      WalletRecord.release(wallet, next().token);
    }
    promise = null;
    WalletRecord.release(wallet, token);
  }

  /**
   * Returns the held plan or, without one, a fresh plan.
   *
   * @param strict whether to refuse rather than depart from a plan that is still held
   */
  CheckedPlan planOr(Supplier<CheckedPlan> fresh, Planner planner, Order order, boolean strict) {
    Promise made = promise;
    if (made == null) {
      return fresh.get();
    }
    Optional<String> obstacle =
        made.request.equals(order.state())
            ? planner.obstacleTo(made.plan)
            : Optional.of("the request has changed");
    if (!obstacle.isPresent()) {
      return made.plan;
    }
    Refusal.refuseIf(
        strict && isInForce(),
        "The held plan cannot be sent: " + obstacle.get() + ". Hold it again, or release it");
    return fresh.get().withNote("this is not the plan that was held: " + obstacle.get());
  }

  private static final class Promise {
    final CheckedPlan plan;
    final List<Object> request;
    final Instant expiry;

    Promise(CheckedPlan plan, List<Object> request, Instant expiry) {
      this.plan = plan;
      this.request = request;
      this.expiry = expiry;
    }
  }
}
