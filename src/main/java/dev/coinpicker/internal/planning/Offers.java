package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimap;
import com.google.common.collect.Ordering;
import dev.coinpicker.LeftOut.Reason;
import dev.coinpicker.algorithm.Goal;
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
import java.util.NavigableMap;
import java.util.Optional;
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
  private final Settings settings;
  private final NavigableMap<Stage, List<Candidate>> singles = new TreeMap<>();

  private final Multimap<Reason, Utxo> neverOffered = LinkedListMultimap.create();

  /** Offered although they lose money alone: a family may share a debt, or a recipient pay. */
  private final List<Utxo> doubtful = new ArrayList<>();

  Offers(Pool pool, Pricing pricing, Settings settings) {
    this.pool = pool;
    this.pricing = pricing;
    this.settings = settings;
    ancestry = pricing.ancestry.with(pool.required);
    Reason obstacle =
        pool.exposure.allows(pool.required) ? obstacle(ancestry, 0) : Reason.AWAITS_REPLACEMENT;
    if (obstacle != null) {
      throw new Refusal.Unsupported("A coin that has to be spent is " + obstacle.description());
    }
    leastVsize = pricing.layout.vsize(pool.required, 0);
    grouped = settings.get(Setting.GROUP_BY_ADDRESS) && pricing.payer != Payer.SWEEP;
    unmixed = settings.get(Setting.AVOID_MIXED_TYPES);
    pool.stages.forEach((stage, coins) -> coins.forEach(coin -> price(coin, stage)));
    boolean joins = grouped && !pricing.target.amends() && !pool.required.isEmpty();
    required =
        joins ? Grouping.withSiblings(pool.required, singles(Stage.CONFIRMED)) : pool.required;
  }

  private void price(Utxo coin, Stage stage) {
    Reason reason = against(coin, ancestry);
    boolean economic = reason == null || pricing.effectiveValue(coin) > 0;
    boolean helps = economic || (pricing.payer == Payer.RECIPIENTS && coin.value().isPositive());
    if (reason == null) {
      singles(stage).add(single(coin));
    } else if (reason == Reason.UNECONOMIC && helps) {
      singles(economic ? stage : Ordering.natural().max(stage, Stage.UNECONOMIC)).add(single(coin));
      doubtful.add(coin);
    } else {
      neverOffered.put(reason, coin);
    }
  }

  /** Returns why a coin should not join a transaction that has these ancestors. */
  private @Nullable Reason against(Utxo coin, Ancestry others) {
    long value = pricing.effectiveValue(coin);
    if (coin.depth() > 0) {
      return value > 0 ? null : Reason.UNECONOMIC;
    }
    Ancestry with = others.with(coin);
    Reason obstacle = obstacle(with, leastVsize + coin.weight() / 4);
    return obstacle != null || value > with.debtBeyond(others) ? obstacle : Reason.UNECONOMIC;
  }

  private static @Nullable Reason obstacle(Ancestry ancestry, int vsize) {
    if (!ancestry.keepsVersionRules()) {
      return Reason.VERSION_3;
    }
    return ancestry.allows(vsize) ? null : Reason.CHAIN_LIMIT;
  }

  private List<Candidate> singles(Stage stage) {
    return singles.computeIfAbsent(stage, none -> new ArrayList<>());
  }

  private Candidate single(Utxo coin) {
    return Candidate.of(coin, pricing.mostBroughtBy(coin));
  }

  /** Returns a stage's offers in tiers, the most private first. Those of a tier rank alike. */
  List<List<List<Candidate>>> at(Stage stage) {
    List<List<List<Candidate>>> tiers = new ArrayList<>();
    // Where confirmed coins are not preferred, the first three stages are one.
    boolean merged = !settings.get(Setting.PREFER_CONFIRMED) && stage.lastResort == null;
    if (stage != Stage.CONFIRMED && (merged || !singles.containsKey(stage))) {
      return tiers;
    }
    List<Candidate> coins = upTo(merged ? Stage.UNCONFIRMED : stage);
    List<List<Candidate>> mixed = ImmutableList.of(coins);
    for (List<List<Candidate>> parts :
        unmixed ? ImmutableList.of(byScriptType(coins), mixed) : ImmutableList.of(mixed)) {
      if (grouped) {
        tiers.add(Lists.transform(parts, part -> Grouping.groups(part, false)));
      }
      tiers.add(Lists.transform(parts, this::grouped));
    }
    return tiers;
  }

  /** Returns the single coins of a stage and of those before it. */
  List<Candidate> upTo(Stage last) {
    List<Candidate> coins = new ArrayList<>();
    singles.headMap(last, true).values().forEach(coins::addAll);
    return coins;
  }

  /** Returns the coins of every stage. */
  SortedCoins all() {
    return pricing.sorted(grouped(upTo(Stage.FREED)));
  }

  /** Returns by how many coins the wallet exceeds {@code target-coins} without these inputs. */
  int coinsToSpare(List<Utxo> inputs) {
    int targetCoins = settings.get(Setting.TARGET_COINS);
    if (targetCoins == 0) {
      return Integer.MAX_VALUE;
    }
    Set<Utxo> coins = pool.usable();
    inputs.forEach(coins::remove);
    return Utxos.filter(coins, coin -> pricing.effectiveValue(coin) > 0).size() - targetCoins;
  }

  List<Candidate> grouped(List<Candidate> coins) {
    return grouped ? Grouping.groups(coins, true) : coins;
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

  /** Returns the confirmed coins with the bait among them, if only cost counts and there is any. */
  Optional<List<Candidate>> withBait() {
    return settings.get(Setting.GOAL) != Goal.COST || unmixed || !singles.containsKey(Stage.BAIT)
        ? Optional.empty()
        : Optional.of(grouped(Utxos.concat(singles(Stage.CONFIRMED), singles(Stage.BAIT))));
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
  Multimap<Reason, Utxo> leftOut(List<Utxo> inputs, boolean takesAll) {
    ImmutableListMultimap.Builder<Reason, Utxo> leftOut = ImmutableListMultimap.builder();
    Set<Utxo> taken = new HashSet<>(inputs);
    Ancestry others = takesAll ? ancestry.with(inputs) : ancestry;
    for (Utxo coin : takesAll ? Lists.transform(upTo(Stage.FREED), Utxos::first) : doubtful) {
      if (!taken.contains(coin)) {
        Reason reason = against(coin, others);
        leftOut.put(reason != null ? reason : Reason.AWAITS_REPLACEMENT, coin);
      }
    }
    return leftOut.putAll(pool.leftOut).putAll(neverOffered).build();
  }
}
