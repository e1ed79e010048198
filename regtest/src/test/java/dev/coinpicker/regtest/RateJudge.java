package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import dev.coinpicker.Plan;
import java.util.HashSet;
import java.util.Set;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.wallet.SendRequest;

/** Holds each send's fee against the node's figures, and counts how it was settled. */
final class RateJudge {
  private final Multiset<String> outcomes;

  /** The transactions whose fees the wallet knows. */
  private final Set<String> sent = new HashSet<>();

  RateJudge(Multiset<String> outcomes) {
    this.outcomes = outcomes;
  }

  void knows(Transaction tx) {
    sent.add(tx.getTxId().toString());
  }

  /** The dearest change here is a 34 vB output, and a 148 vB input or 545 sat of dust. */
  private static long costOfChange(long rate) {
    return 34 * rate + Math.max(545_000, 148 * rate) + 2_000;
  }

  /**
   * Judges a send that has just entered the mempool.
   *
   * @param exact whether the wallet and the node held the same transactions when it was planned
   */
  void check(
      Order order,
      Plan plan,
      SendRequest request,
      NodeMempool before,
      NodeMempool after,
      boolean exact) {
    Set<String> known =
        order.paidFor == null ? sent : Sets.union(sent, Set.of(order.paidFor.getTxId().toString()));

    long rate = request.feePerKb.value;
    NodeMempool.Entry entry = after.get(request.tx);
    assertTrue(
        plan.vsize() >= entry.vsize() && plan.vsize() <= entry.vsize() + 3 * plan.inputs().size());
    if (order.exactFee != null) {
      return;
    }
    assertTrue(entry.surplus(rate) >= 0, "the rate is met");
    boolean mayWaive = plan.change().isZero() || plan.notes().toString().contains("rounding");
    long slack =
        rate * (plan.vsize() - entry.vsize()) + 2_000 + (mayWaive ? costOfChange(rate) : 0);
    Set<String> evicted = Sets.difference(before.entries().keySet(), after.entries().keySet());
    if (exact && plan.notes().toString().contains("no replacement for less")) {
      long highest =
          evicted.stream()
              .map(before.entries()::get)
              .mapToLong(old -> old.fee() * 4000 / (4 * old.vsize() - 3))
              .max()
              .orElseThrow();
      long least =
          Math.max((before.fee(evicted) + plan.vsize()) * 1000, (highest + 1) * plan.vsize());
      assertTrue(
          entry.fee() * 1000 <= least + 1_000 + (mayWaive ? costOfChange(highest) : 0),
          "a replacement pays what it must");
      outcomes.add("rate: at the floor for replacing");
    } else if (exact
        && known.containsAll(after.ancestors(request.tx))
        && (evicted.isEmpty() || after.ancestors(request.tx).isEmpty())) {
      outcomes.add(
          "rate: "
              + after.judgePackage(
                  before,
                  request.tx,
                  rate,
                  slack + (evicted.isEmpty() || !mayWaive ? 0 : costOfChange(rate))));
    }
  }
}
