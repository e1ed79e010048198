package dev.coinpicker;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.math.LongMath;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns a pool into the sets of candidates to try, the preferred ones first. */
final class Tiers {
  /** Bitcoin Core's bound, so that one much-used address cannot outgrow a transaction. */
  private static final int MAX_GROUP = 100;

  private final Pool pool;
  private final Pricing pricing;
  private final boolean grouped;
  private final boolean unmixed;

  // One candidate per coin, made as the coin is priced: a large pool is slow to go through twice.
  private final List<Candidate> confirmed;
  private final List<Candidate> unconfirmed;
  private long faceValue;

  /**
   * Moves the uneconomic coins to the pool's left-out list and, when grouping, completes the
   * required addresses.
   */
  Tiers(Pool pool, Pricing pricing, Settings settings) {
    this.pool = pool;
    this.pricing = pricing;
    grouped = settings.get(Setting.GROUP_BY_ADDRESS) && pricing.payer != Payer.SWEEP;
    unmixed = settings.get(Setting.AVOID_MIXED_TYPES);
    confirmed = keepEconomic(pool.confirmed);
    unconfirmed = keepEconomic(pool.unconfirmed);
    if (grouped && !pool.required.isEmpty()) {
      requireSiblings();
    }
  }

  private List<Candidate> keepEconomic(List<Utxo> coins) {
    List<Candidate> singles = new ArrayList<>(coins.size());
    coins.removeIf(
        coin -> {
          faceValue = LongMath.saturatedAdd(faceValue, Math.max(0, coin.value().value));
          if (pricing.effectiveValue(coin) <= 0) {
            return pool.leftOut.add(new LeftOut(coin, LeftOut.Reason.UNECONOMIC));
          }
          singles.add(single(coin));
          return false;
        });
    return singles;
  }

  /** Returns the sum of the coins that were priced, uneconomic ones included. */
  long faceValue() {
    return faceValue;
  }

  Candidate single(Utxo coin) {
    return Candidate.of(coin, pricing.contribution(coin));
  }

  private void requireSiblings() {
    Set<Utxo> siblings = Sets.newIdentityHashSet();
    Map<Object, List<Utxo>> byAddress = byAddress(confirmed);
    for (Utxo coin : new ArrayList<>(pool.required)) {
      for (Utxo sibling :
          Iterables.limit(byAddress.getOrDefault(coin.address(), ImmutableList.of()), MAX_GROUP)) {
        if (siblings.add(sibling)) {
          pool.required.add(sibling);
        }
      }
    }
    pool.confirmed.removeIf(siblings::contains);
    confirmed.removeIf(single -> siblings.contains(coin(single)));
  }

  /** Returns the tiers, as lists of single coins. The lists within one tier are equally welcome. */
  List<List<List<Candidate>>> inOrder() {
    List<List<List<Candidate>>> tiers = new ArrayList<>();
    add(tiers, confirmed);
    if (!unconfirmed.isEmpty()) {
      add(tiers, all());
    }
    return tiers;
  }

  /** Returns the single coins of all tiers. */
  List<Candidate> all() {
    return Lists.newArrayList(Iterables.concat(confirmed, unconfirmed));
  }

  private void add(List<List<List<Candidate>>> tiers, List<Candidate> singles) {
    if (unmixed) {
      Map<InputType, List<Candidate>> byType = new EnumMap<>(InputType.class);
      for (Candidate single : singles) {
        byType.computeIfAbsent(scriptType(coin(single)), type -> new ArrayList<>()).add(single);
      }
      pool.required.forEach(coin -> byType.keySet().retainAll(EnumSet.of(scriptType(coin))));
      tiers.add(new ArrayList<>(byType.values()));
    }
    tiers.add(ImmutableList.of(singles));
  }

  private static InputType scriptType(Utxo coin) {
    return coin.type() == InputType.P2PKH_UNCOMPRESSED ? InputType.P2PKH : coin.type();
  }

  /** Returns what an algorithm is offered: the single coins or, when grouping, their addresses. */
  List<Candidate> candidates(List<Candidate> singles) {
    if (!grouped) {
      return singles;
    }
    List<Candidate> groups = new ArrayList<>();
    for (List<Utxo> address : byAddress(singles).values()) {
      for (List<Utxo> group : Lists.partition(address, MAX_GROUP)) {
        groups.add(Candidate.of(group, group.stream().mapToLong(pricing::contribution).sum()));
      }
    }
    return groups;
  }

  private static Map<Object, List<Utxo>> byAddress(List<Candidate> singles) {
    Map<Object, List<Utxo>> byAddress = new LinkedHashMap<>();
    for (Candidate single : singles) {
      byAddress.computeIfAbsent(single.address(), key -> new ArrayList<>(1)).add(coin(single));
    }
    byAddress.values().forEach(group -> group.sort(Utxos.LARGEST_FIRST));
    return byAddress;
  }

  private static Utxo coin(Candidate single) {
    return single.coins().get(0);
  }
}
