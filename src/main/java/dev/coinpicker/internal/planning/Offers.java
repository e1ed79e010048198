package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Ordering;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.mempool.Ancestry;
import dev.coinpicker.internal.mempool.ParentSearch;
import dev.coinpicker.internal.search.SortedCoins;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A pool's coins priced for one payment. An offer is a list of them, each at the most that it can
 * bring: what pending parents are owed depends on the set.
 */
final class Offers {
  /** The pool's required coins and, when grouping, the others on their addresses. */
  final List<Utxo> required;

  final Pool pool;
  final Pricing pricing;
  private final Ancestry ancestry;
  private final int leastVsize;
  private final boolean grouped;
  private final boolean unmixed;
  private final boolean preferConfirmed;
  private final int targetCoins;
  private final ListMultimap<Stage, Candidate> singles =
      MultimapBuilder.treeKeys().arrayListValues().build();
  private final List<Exclusion> neverOffered;

  /** Offered although they lose money alone: a family may share a debt, or a recipient pay. */
  private final List<Utxo> doubtful = new ArrayList<>();

  Offers(Pool pool, Pricing pricing, Settings settings) {
    this.pool = pool;
    this.pricing = pricing;
    ancestry = pricing.ancestry.with(pool.required);
    LeftOut.Reason obstacle =
        pool.exposure.allows(pool.required)
            ? obstacle(ancestry, 0)
            : LeftOut.Reason.AWAITS_REPLACEMENT;
    if (obstacle != null) {
      throw new Refusal.Unsupported("A coin that has to be spent is " + obstacle.description());
    }
    leastVsize = pricing.layout.vsize(pool.required, 0);
    grouped = settings.get(Setting.GROUP_BY_ADDRESS) && pricing.payer != Payer.SWEEP;
    unmixed = settings.get(Setting.AVOID_MIXED_TYPES);
    preferConfirmed = settings.get(Setting.PREFER_CONFIRMED);
    targetCoins = settings.get(Setting.TARGET_COINS);
    neverOffered = new ArrayList<>(pool.leftOut);
    pool.stages.asMap().forEach((stage, coins) -> coins.forEach(coin -> price(coin, stage)));
    Set<Utxo> siblings =
        grouped && !pricing.target.amends()
            ? Grouping.siblings(pool.required, singles.get(Stage.CONFIRMED))
            : ImmutableSet.of();
    required = Utxos.concat(pool.required, ImmutableList.copyOf(siblings));
    if (!siblings.isEmpty()) {
      singles.get(Stage.CONFIRMED).removeIf(single -> siblings.contains(Utxos.first(single)));
    }
  }

  private void price(Utxo coin, Stage stage) {
    LeftOut.Reason reason = against(coin, ancestry);
    boolean economic = reason == null || pricing.effectiveValue(coin) > 0;
    if (reason == null) {
      singles.put(stage, single(coin));
    } else if (reason == LeftOut.Reason.UNECONOMIC
        && (economic || (pricing.payer == Payer.RECIPIENTS && coin.value().isPositive()))) {
      singles.put(economic ? stage : Ordering.natural().max(stage, Stage.UNECONOMIC), single(coin));
      doubtful.add(coin);
    } else {
      neverOffered.add(new Exclusion(coin, reason));
    }
  }

  /** Returns why a coin should not join a transaction that has these ancestors. */
  private LeftOut.@Nullable Reason against(Utxo coin, Ancestry others) {
    if (coin.depth() > 0) {
      return pricing.effectiveValue(coin) > 0 ? null : LeftOut.Reason.UNECONOMIC;
    }
    Ancestry with = others.with(coin);
    LeftOut.Reason obstacle = obstacle(with, leastVsize + coin.weight() / 4);
    return obstacle != null || pricing.effectiveValue(coin) > with.debtBeyond(others)
        ? obstacle
        : LeftOut.Reason.UNECONOMIC;
  }

  private static LeftOut.@Nullable Reason obstacle(Ancestry ancestry, int vsize) {
    if (!ancestry.keepsVersionRules()) {
      return LeftOut.Reason.VERSION_3;
    }
    return ancestry.allows(vsize) ? null : LeftOut.Reason.CHAIN_LIMIT;
  }

  private Candidate single(Utxo coin) {
    return Candidate.of(coin, pricing.mostBroughtBy(coin));
  }

  /** Returns a stage's offers in tiers, the most private first. Those of a tier rank alike. */
  List<List<List<Candidate>>> at(Stage stage) {
    List<List<List<Candidate>>> tiers = new ArrayList<>();
    // Where confirmed coins are not preferred, the first three stages are one.
    boolean merged = !preferConfirmed && stage.lastResort == null;
    if (stage != Stage.CONFIRMED && (merged || !singles.containsKey(stage))) {
      return tiers;
    }
    List<Candidate> coins = upTo(merged ? Stage.UNCONFIRMED : stage);
    List<List<Candidate>> mixed = ImmutableList.of(coins);
    for (List<List<Candidate>> parts :
        unmixed ? ImmutableList.of(byScriptType(coins), mixed) : ImmutableList.of(mixed)) {
      if (grouped) {
        tiers.add(Lists.transform(parts, Grouping::withoutRemainders));
      }
      tiers.add(Lists.transform(parts, this::grouped));
    }
    return tiers;
  }

  /** Returns the single coins of a stage and of those before it. */
  List<Candidate> upTo(Stage last) {
    List<Candidate> coins = new ArrayList<>();
    for (Stage stage : Stage.values()) {
      if (stage.compareTo(last) <= 0) {
        coins.addAll(singles.get(stage));
      }
    }
    return coins;
  }

  /** Returns the coins of every stage. */
  SortedCoins all() {
    return pricing.sorted(grouped(upTo(Stage.FREED)));
  }

  /** Returns by how many coins the wallet exceeds {@code target-coins} without these inputs. */
  int coinsToSpare(List<Utxo> inputs) {
    if (targetCoins == 0) {
      return Integer.MAX_VALUE;
    }
    Set<Utxo> coins = pool.usable();
    inputs.forEach(coins::remove);
    return Utxos.filter(coins, coin -> pricing.effectiveValue(coin) > 0).size() - targetCoins;
  }

  List<Candidate> grouped(List<Candidate> coins) {
    return grouped ? Grouping.groups(coins) : coins;
  }

  /** Returns coins apart by script type, if types are not to be mixed. */
  List<List<Candidate>> byScriptType(List<Candidate> coins) {
    if (!unmixed) {
      return ImmutableList.of(coins);
    }
    Map<InputType, List<Candidate>> byType = new TreeMap<>();
    for (Candidate coin : coins) {
      byType.computeIfAbsent(scriptType(Utxos.first(coin)), type -> new ArrayList<>()).add(coin);
    }
    required.forEach(coin -> byType.keySet().retainAll(ImmutableList.of(scriptType(coin))));
    return ImmutableList.copyOf(byType.values());
  }

  private static InputType scriptType(Utxo coin) {
    return coin.type() == InputType.P2PKH_UNCOMPRESSED ? InputType.P2PKH : coin.type();
  }

  /** Returns the confirmed coins with the bait among them, or none if that is no new offer. */
  List<Candidate> withBait() {
    return unmixed || !singles.containsKey(Stage.BAIT)
        ? ImmutableList.of()
        : grouped(Utxos.concat(singles.get(Stage.CONFIRMED), singles.get(Stage.BAIT)));
  }

  /** Returns the part of an offer that brings most, and that nodes allow in one transaction. */
  List<Candidate> richest(List<Candidate> offer) {
    List<Utxo> coins = Utxos.join(ImmutableList.of(), offer);
    Set<Utxo> barred = pool.exposure.barred(required, coins);
    coins.removeIf(coin -> !barred.isEmpty() && barred.contains(coin));
    List<Utxo> pending = Utxos.filter(coins, coin -> coin.depth() == 0);
    boolean debts = pricing.payer != Payer.RECIPIENTS;
    Ancestry chosen =
        new ParentSearch(ancestry, pending, pricing::mostBroughtBy, debts, leastVsize).richest();
    coins.removeIf(coin -> coin.depth() == 0 && chosen.with(coin).room() < chosen.room());
    return grouped(ImmutableList.copyOf(Lists.transform(coins, this::single)));
  }

  /** Returns what a transaction could not use. One that takes all it can explains every coin. */
  List<Exclusion> leftOut(List<Utxo> inputs, boolean takesAll) {
    List<Exclusion> leftOut = new ArrayList<>(neverOffered);
    Set<Utxo> taken = new HashSet<>(inputs);
    Ancestry others = takesAll ? ancestry.with(inputs) : ancestry;
    for (Utxo coin : takesAll ? Iterables.transform(singles.values(), Utxos::first) : doubtful) {
      if (!taken.contains(coin)) {
        LeftOut.Reason reason = against(coin, others);
        leftOut.add(
            new Exclusion(coin, reason != null ? reason : LeftOut.Reason.AWAITS_REPLACEMENT));
      }
    }
    return leftOut;
  }
}
