package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.mempool.Exposure;
import dev.coinpicker.internal.search.Budget;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One search for the set of least {@linkplain Pricing#bareFee bare fee}: depth first, the largest
 * coin first. Unlike an algorithm it prices each set exactly, with the debts that its coins share.
 */
final class FeeSearch {
  private final Pricing pricing;
  private final Exposure exposure;
  private final @Nullable Limits limits;
  private final SortedCoins offer;
  private final Budget budget;
  private final List<Utxo> inputs;
  private final List<Candidate> chosen = new ArrayList<>();
  private @Nullable Selection best;
  private long feeToBeat;

  /** Without limits, it finds what the payment would take if there were none. */
  FeeSearch(Offers offers, SortedCoins offer, @Nullable Limits limits) {
    pricing = offers.pricing;
    exposure = offers.pool.exposure;
    this.limits = limits;
    this.offer = offer;
    inputs = new ArrayList<>(offers.required);
    // Enough for every subset of 14 coins. A large wallet has many good sets, and must stay quick.
    budget = new Budget(10_000 + 100_000_000L / (1 + (long) offer.size() * offer.size()));
  }

  Optional<Selection> below(long fee) {
    feeToBeat = fee;
    extend(0, pricing.ancestry.with(inputs));
    return Optional.ofNullable(best).map(found -> found.finished(budget.sufficed()));
  }

  /** Returns the least bare fee, given one way to pay. */
  long leastFee(Draft known) {
    below(pricing.bareFee(known.inputs));
    return feeToBeat;
  }

  private void extend(int from, Ancestry ancestry) {
    long owed = ancestry.leastOwed();
    long missing = pricing.leastTarget(inputs, owed);
    if (missing <= 0 && pricing.bareFee(inputs) < feeToBeat) {
      consider();
    }
    // A set that pays is extended too: more change can keep a limit, and a child lower a debt.
    for (int i = from; i < offer.size(); i++) {
      int more = Math.max(1, offer.fewestReaching(missing, i));
      if (i + more > offer.size()
          || !budget.spend(1 + ancestry.families() + (inputs.size() + more) / 128)
          || !mayBeat(more, owed)) {
        return;
      }
      Candidate next = offer.get(i);
      Ancestry with = ancestry.with(next.coins());
      chosen.add(next);
      inputs.addAll(next.coins());
      if (with.allows(0) && exposure.allows(inputs)) {
        extend(i + 1, with);
      }
      chosen.remove(chosen.size() - 1);
      inputs.subList(inputs.size() - next.inputs(), inputs.size()).clear();
    }
  }

  /** Returns whether so many more inputs could do better, were each of the smallest size. */
  private boolean mayBeat(int more, long owed) {
    List<Utxo> least =
        Utxos.concat(inputs, Collections.nCopies(more, Utxos.first(offer.lightest())));
    int vsize = pricing.layout.vsize(least, 0);
    long fee = pricing.fee(vsize, owed);
    return fee < feeToBeat && (limits == null || limits.leaveRoom(least.size(), vsize, fee));
  }

  /** Change is the cheaper, but a limit on size may leave no room for it. */
  private void consider() {
    for (boolean changeless : ImmutableList.of(false, true)) {
      Optional<Draft> draft = pricing.settle(inputs, changeless);
      if (draft.isPresent() && (limits == null || limits.admit(draft.get()))) {
        boolean largest = chosen.equals(offer.largest(chosen.size()));
        Selection set = Selection.of(chosen).by(largest ? "highest-value-first" : "least-fee");
        best = changeless ? set.changeless() : set;
        feeToBeat = pricing.bareFee(inputs);
        return;
      }
    }
  }
}
