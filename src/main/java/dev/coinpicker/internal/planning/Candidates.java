package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.LeftOut;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.InputType;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A pool's coins priced for one payment, and the sets of them to try, the preferred first. */
final class Candidates {
  /** Bitcoin Core's bound, so that one much-used address cannot outgrow a transaction. */
  private static final int MAX_GROUP = 100;

  /** The pool's required coins and, when grouping, the others on their addresses. */
  final List<Utxo> required;

  /** The pool's left-out coins, and those that cost more than they hold. */
  final List<Exclusion> leftOut;

  private final Pricing pricing;
  private final boolean grouped;
  private final boolean unmixed;

  // One candidate per coin, made as the coin is priced: a large pool is slow to go through twice.
  private final List<Candidate> confirmed;
  private final List<Candidate> unconfirmed;

  Candidates(Pool pool, Pricing pricing, Settings settings) {
    this.pricing = pricing;
    grouped = settings.get(Setting.GROUP_BY_ADDRESS) && pricing.payer != Payer.SWEEP;
    unmixed = settings.get(Setting.AVOID_MIXED_TYPES);
    List<Exclusion> uneconomic = new ArrayList<>();
    List<Candidate> economic = price(pool.confirmed, uneconomic);
    unconfirmed = price(pool.unconfirmed, uneconomic);
    leftOut = Utxos.concat(pool.leftOut, uneconomic);
    Set<Utxo> siblings = grouped ? siblings(pool.required, economic) : ImmutableSet.of();
    required = Utxos.concat(pool.required, ImmutableList.copyOf(siblings));
    confirmed =
        siblings.isEmpty()
            ? economic
            : Utxos.filter(economic, single -> !siblings.contains(coin(single)));
  }

  private List<Candidate> price(List<Utxo> coins, List<Exclusion> uneconomic) {
    List<Candidate> singles = new ArrayList<>(coins.size());
    for (Utxo coin : coins) {
      if (pricing.effectiveValue(coin) > 0) {
        singles.add(single(coin));
      } else {
        uneconomic.add(new Exclusion(coin, LeftOut.Reason.UNECONOMIC));
      }
    }
    return singles;
  }

  Candidate single(Utxo coin) {
    return Candidate.of(coin, pricing.contribution(coin));
  }

  private static Set<Utxo> siblings(List<Utxo> required, List<Candidate> singles) {
    Set<Utxo> siblings = new LinkedHashSet<>();
    Map<Object, List<Utxo>> byAddress = required.isEmpty() ? ImmutableMap.of() : byAddress(singles);
    for (Utxo coin : required) {
      Iterables.addAll(
          siblings,
          Iterables.limit(byAddress.getOrDefault(coin.address(), ImmutableList.of()), MAX_GROUP));
    }
    return siblings;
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
      required.forEach(coin -> byType.keySet().retainAll(EnumSet.of(scriptType(coin))));
      tiers.add(new ArrayList<>(byType.values()));
    }
    tiers.add(ImmutableList.of(singles));
  }

  private static InputType scriptType(Utxo coin) {
    return coin.type() == InputType.P2PKH_UNCOMPRESSED ? InputType.P2PKH : coin.type();
  }

  /** Returns what an algorithm is offered: the single coins or, when grouping, their addresses. */
  List<Candidate> offered(List<Candidate> singles) {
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
