package dev.coinpicker;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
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

  /**
   * Moves the uneconomic coins to the pool's left-out list and, when grouping, completes the
   * required addresses.
   */
  Tiers(Pool pool, Pricing pricing, Settings settings) {
    this.pool = pool;
    this.pricing = pricing;
    grouped = settings.get(Setting.GROUP_BY_ADDRESS) && pricing.payer != Payer.SWEEP;
    unmixed = settings.get(Setting.AVOID_MIXED_TYPES);
    pool.confirmed.removeIf(this::dropIfUneconomic);
    pool.unconfirmed.removeIf(this::dropIfUneconomic);
    if (grouped && !pool.required.isEmpty()) {
      requireSiblings();
    }
  }

  private boolean dropIfUneconomic(Utxo coin) {
    return pricing.effectiveValue(coin) <= 0
        && pool.leftOut.add(new LeftOut(coin, LeftOut.Reason.UNECONOMIC));
  }

  private void requireSiblings() {
    Set<Utxo> siblings = Sets.newIdentityHashSet();
    Map<Object, List<Utxo>> byAddress = byAddress(pool.confirmed);
    for (Utxo coin : new ArrayList<>(pool.required)) {
      for (Utxo sibling :
          Iterables.limit(byAddress.getOrDefault(coin.address(), ImmutableList.of()), MAX_GROUP)) {
        if (siblings.add(sibling)) {
          pool.required.add(sibling);
        }
      }
    }
    pool.confirmed.removeIf(siblings::contains);
  }

  /** Returns the tiers. The coin lists within one tier are equally welcome. */
  List<List<List<Utxo>>> inOrder() {
    List<List<List<Utxo>>> tiers = new ArrayList<>();
    add(tiers, pool.confirmed);
    if (!pool.unconfirmed.isEmpty()) {
      add(tiers, pool.optional());
    }
    return tiers;
  }

  private void add(List<List<List<Utxo>>> tiers, List<Utxo> coins) {
    if (unmixed) {
      Map<InputType, List<Utxo>> byType = new EnumMap<>(InputType.class);
      coins.forEach(
          coin -> byType.computeIfAbsent(scriptType(coin), type -> new ArrayList<>()).add(coin));
      pool.required.forEach(coin -> byType.keySet().retainAll(EnumSet.of(scriptType(coin))));
      tiers.add(new ArrayList<>(byType.values()));
    }
    tiers.add(ImmutableList.of(coins));
  }

  private static InputType scriptType(Utxo coin) {
    return coin.type() == InputType.P2PKH_UNCOMPRESSED ? InputType.P2PKH : coin.type();
  }

  List<Candidate> candidates(List<Utxo> coins) {
    List<Candidate> candidates = new ArrayList<>(coins.size());
    if (grouped) {
      for (List<Utxo> address : byAddress(coins).values()) {
        for (List<Utxo> group : Lists.partition(address, MAX_GROUP)) {
          candidates.add(
              Candidate.of(group, group.stream().mapToLong(pricing::contribution).sum()));
        }
      }
    } else {
      for (Utxo coin : coins) {
        candidates.add(Candidate.of(coin, pricing.contribution(coin)));
      }
    }
    return candidates;
  }

  private static Map<Object, List<Utxo>> byAddress(List<Utxo> coins) {
    Map<Object, List<Utxo>> byAddress = new LinkedHashMap<>();
    coins.forEach(
        coin -> byAddress.computeIfAbsent(coin.address(), key -> new ArrayList<>(1)).add(coin));
    byAddress.values().forEach(group -> group.sort(Utxos.LARGEST_FIRST));
    return byAddress;
  }
}
