package dev.coinpicker.regtest;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import dev.coinpicker.Plan;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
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

  /** The dearest change here is a 34 vB output, and a 148 vB input or 545 sat of dust. */
  private static long costOfChange(long rate) {
    return 34 * rate + Math.max(545_000, 148 * rate) + 2_000;
  }

  /**
   * Judges a send that has just entered the mempool.
   *
   * @param exact whether the wallet and the node held the same transactions when it was planned
   * @param paidFor a stranger's parent whose fee the wallet was told
   */
  void check(
      Plan plan,
      SendRequest request,
      NodeMempool before,
      NodeMempool after,
      boolean exact,
      Transaction... paidFor) {
    Set<String> known =
        Sets.union(
            sent,
            Arrays.stream(paidFor).map(tx -> tx.getTxId().toString()).collect(Collectors.toSet()));
    sent.add(request.tx.getTxId().toString());
    long rate = request.feePerKb.value;
    NodeMempool.Entry entry = after.get(request.tx);
    assertTrue(entry.surplus(rate) >= 0, "the rate is met");
    assertTrue(
        plan.vsize() >= entry.vsize() && plan.vsize() <= entry.vsize() + 3 * plan.inputs().size());
    boolean mayWaive = plan.change().isZero() || plan.notes().toString().contains("rounding");
    long slack =
        rate * (plan.vsize() - entry.vsize()) + 2_000 + (mayWaive ? costOfChange(rate) : 0);
    Set<String> evicted = Sets.difference(before.entries().keySet(), after.entries().keySet());
    if (exact && plan.notes().toString().contains("no replacement for less")) {
      long highest =
          evicted.stream()
              .map(before.entries()::get)
              .mapToLong(old -> old.fee() * 1000 / old.vsize())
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
