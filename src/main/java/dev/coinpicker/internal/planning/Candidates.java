package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.mempool.Exposure;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A pool's coins priced for one payment, and the offers to make of them, the preferred first. */
final class Candidates {
  /** The pool's required coins and, when grouping, the others on their addresses. */
  final List<Utxo> required;

  private final Pricing pricing;
  private final Ancestry ancestry;
  private final Exposure exposure;
  private final boolean grouped;
  private final boolean unmixed;
  private final boolean preferConfirmed;

  // One candidate per coin, made as the coin is priced: a large pool is slow to go through twice.
  private final List<Candidate> confirmed;

  /** Each of these is priced as if it had to pay for its pending ancestors alone. */
  private final List<Candidate> unconfirmed = new ArrayList<>();

  /** The unconfirmed coins that may be worth spending, if need be with others of their family. */
  private final List<Utxo> pending = new ArrayList<>();

  private final List<Candidate> bait;
  private final List<Exclusion> leftOut;
  private final List<Exclusion> uneconomicAlone = new ArrayList<>();

  Candidates(Pool pool, Target target, Pricing pricing, Settings settings) {
    this.pricing = pricing;
    ancestry = pricing.ancestry.with(pool.required);
    exposure = pool.exposure;
    LeftOut.Reason obstacle =
        exposure.allows(pool.required) ? obstacle(ancestry, 0) : LeftOut.Reason.AWAITS_REPLACEMENT;
    if (obstacle != null) {
      throw new Refusal.Unsupported("A coin that has to be spent is " + obstacle.description());
    }
    grouped = settings.get(Setting.GROUP_BY_ADDRESS) && pricing.payer != Payer.SWEEP;
    unmixed = settings.get(Setting.AVOID_MIXED_TYPES);
    leftOut = new ArrayList<>(pool.leftOut);
    preferConfirmed = settings.get(Setting.PREFER_CONFIRMED);
    List<Candidate> economic = priceConfirmed(pool.confirmed);
    bait = priceConfirmed(pool.bait);
    Set<Utxo> siblings =
        grouped && !target.amends()
            ? Grouping.siblings(pool.required, economic)
            : ImmutableSet.of();
    required = Utxos.concat(pool.required, ImmutableList.copyOf(siblings));
    confirmed =
        siblings.isEmpty()
            ? economic
            : Utxos.filter(economic, single -> !siblings.contains(Utxos.first(single)));
    priceUnconfirmed(pool.unconfirmed);
  }

  private List<Candidate> priceConfirmed(List<Utxo> coins) {
    List<Candidate> economic = new ArrayList<>(coins.size());
    for (Utxo coin : coins) {
      if (pricing.effectiveValue(coin) > 0) {
        economic.add(single(coin, 0));
      } else {
        leftOut.add(new Exclusion(coin, LeftOut.Reason.UNECONOMIC));
      }
    }
    return economic;
  }

  private void priceUnconfirmed(List<Utxo> coins) {
    long owed = ancestry.feeOwed();
    int leastVsize = pricing.vsize(required, false);
    for (Utxo coin : coins) {
      Ancestry with = ancestry.with(coin);
      LeftOut.Reason reason =
          pricing.effectiveValue(coin) <= 0
              ? LeftOut.Reason.UNECONOMIC
              : coin.depth() > 0 ? null : obstacle(with, leastVsize + coin.vsize());
      if (reason != null) {
        leftOut.add(new Exclusion(coin, reason));
        continue;
      }
      pending.add(coin);
      long debt = Math.max(0, with.feeOwed() - owed) * 1000;
      if (pricing.effectiveValue(coin) > debt) {
        unconfirmed.add(single(coin, debt));
      } else {
        uneconomicAlone.add(new Exclusion(coin, LeftOut.Reason.UNECONOMIC));
      }
    }
  }

  private static LeftOut.@Nullable Reason obstacle(Ancestry ancestry, int vsize) {
    if (!ancestry.keepsVersionRules()) {
      return LeftOut.Reason.VERSION_3;
    }
    return ancestry.allows(vsize) ? null : LeftOut.Reason.CHAIN_LIMIT;
  }

  private Candidate single(Utxo coin, long debt) {
    return Candidate.of(coin, pricing.contribution(coin, debt));
  }

  /** Returns the tiers, each made when it is asked for. The offers of one are equally welcome. */
  List<Supplier<List<Offer>>> tiers() {
    List<Exclusion> unused = Utxos.concat(leftOut, uneconomicAlone);
    List<Supplier<List<Offer>>> tiers = new ArrayList<>();
    if (preferConfirmed || unconfirmed.isEmpty()) {
      addTiers(tiers, () -> confirmed, unused);
    }
    if (!unconfirmed.isEmpty()) {
      addTiers(tiers, () -> Utxos.concat(confirmed, unconfirmed), unused);
    }
    if (!pending.isEmpty()) {
      // Pending coins may share a debt, or be too much for a node together.
      tiers.add(
          () -> ImmutableList.of(withPending(pricing.target(Utxos.join(required, confirmed)))));
      tiers.add(() -> ImmutableList.of(everything()));
    }
    return tiers;
  }

  private void addTiers(
      List<Supplier<List<Offer>>> tiers,
      Supplier<List<Candidate>> singles,
      List<Exclusion> unused) {
    if (unmixed) {
      addGroupTiers(tiers, () -> byScriptType(singles.get()), unused);
    }
    addGroupTiers(tiers, () -> ImmutableList.of(singles.get()), unused);
  }

  private void addGroupTiers(
      List<Supplier<List<Offer>>> tiers,
      Supplier<List<List<Candidate>>> parts,
      List<Exclusion> unused) {
    if (grouped) {
      tiers.add(
          () ->
              Lists.transform(
                  parts.get(), part -> new Offer(Grouping.withoutRemainders(part), 0, unused)));
    }
    tiers.add(() -> Lists.transform(parts.get(), part -> offer(part, 0, unused)));
  }

  private List<List<Candidate>> byScriptType(List<Candidate> singles) {
    Map<InputType, List<Candidate>> byType = new EnumMap<>(InputType.class);
    for (Candidate single : singles) {
      byType
          .computeIfAbsent(scriptType(Utxos.first(single)), type -> new ArrayList<>())
          .add(single);
    }
    required.forEach(coin -> byType.keySet().retainAll(EnumSet.of(scriptType(coin))));
    return new ArrayList<>(byType.values());
  }

  private static InputType scriptType(Utxo coin) {
    return coin.type() == InputType.P2PKH_UNCOMPRESSED ? InputType.P2PKH : coin.type();
  }

  /** Returns the confirmed coins, apart by script type if types are not to be mixed. */
  List<Offer> settled() {
    return Lists.transform(
        unmixed ? byScriptType(confirmed) : ImmutableList.of(confirmed),
        part -> offer(part, 0, leftOut));
  }

  /** Returns the bait by itself, as a last resort. */
  Offer bait(List<Exclusion> unused) {
    return offer(bait, 0, unused);
  }

  /** Returns the confirmed coins with the bait among them, if there is any and types may mix. */
  Optional<Offer> withBait(List<Exclusion> unused) {
    return bait.isEmpty() || unmixed
        ? Optional.empty()
        : Optional.of(offer(Utxos.concat(confirmed, bait), 0, unused));
  }

  /**
   * Returns the most that is worth spending, bait aside, and that nodes allow in one transaction.
   */
  Offer everything() {
    return withPending(Long.MAX_VALUE);
  }

  private Offer withPending(long wanted) {
    int leastVsize = pricing.vsize(required, false);
    Set<Utxo> barred =
        exposure.barred(
            required, Iterables.concat(Lists.transform(confirmed, Utxos::first), pending));
    List<Utxo> allowed = Utxos.filter(pending, coin -> !barred.contains(coin));
    Ancestry chosen =
        new ParentSearch(pricing, ancestry, allowed, leastVsize)
            .reaching(barred.isEmpty() ? wanted : Long.MAX_VALUE);
    List<Candidate> singles =
        Utxos.filter(
            confirmed, single -> barred.isEmpty() || !barred.contains(Utxos.first(single)));
    List<Exclusion> unused = new ArrayList<>(leftOut);
    barred.forEach(coin -> unused.add(new Exclusion(coin, LeftOut.Reason.AWAITS_REPLACEMENT)));
    for (Utxo coin : allowed) {
      Ancestry with = chosen.with(coin);
      if (with.room() == chosen.room()) {
        singles.add(single(coin, 0));
        continue;
      }
      LeftOut.Reason obstacle = obstacle(with, leastVsize + coin.vsize());
      if (obstacle != null
          || pricing.effectiveValue(coin) <= (with.feeOwed() - chosen.feeOwed()) * 1000) {
        unused.add(new Exclusion(coin, obstacle != null ? obstacle : LeftOut.Reason.UNECONOMIC));
      }
    }
    long debt = pricing.payer == Payer.RECIPIENTS ? 0 : chosen.feeOwed() - ancestry.feeOwed();
    return offer(singles, Math.max(0, debt) * 1000, unused);
  }

  /** Returns the coins that cost more than they hold, which only a recipient can use. */
  Offer uneconomic(List<Exclusion> unused) {
    List<Candidate> singles = new ArrayList<>();
    List<Exclusion> rest = new ArrayList<>();
    for (Exclusion out : unused) {
      if (out.reason == LeftOut.Reason.UNECONOMIC && out.coin.value().isPositive()) {
        singles.add(single(out.coin, 0));
      } else {
        rest.add(out);
      }
    }
    return offer(singles, 0, rest);
  }

  private Offer offer(List<Candidate> singles, long debt, List<Exclusion> unused) {
    return new Offer(grouped ? Grouping.groups(singles) : singles, debt, unused);
  }
}
