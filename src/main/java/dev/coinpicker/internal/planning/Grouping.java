package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Joins the coins of an address, so that they are spent together. */
final class Grouping {
  /** Bitcoin Core's bound, so that one much-used address cannot outgrow a transaction. */
  private static final int MAX_GROUP = 100;

  private Grouping() {}

  static List<Candidate> groups(List<Candidate> singles) {
    return groups(singles, true);
  }

  /**
   * Leaves out what remains of an address after its full groups, which would be the cheap way to
   * spend from it.
   */
  static List<Candidate> withoutRemainders(List<Candidate> singles) {
    return groups(singles, false);
  }

  private static List<Candidate> groups(List<Candidate> singles, boolean remainders) {
    List<Candidate> groups = new ArrayList<>();
    for (List<Candidate> address : byAddress(singles).values()) {
      int remainder = remainders || address.size() < MAX_GROUP ? 0 : address.size() % MAX_GROUP;
      for (List<Candidate> group :
          Lists.partition(address.subList(0, address.size() - remainder), MAX_GROUP)) {
        groups.add(
            Candidate.of(
                Utxos.join(ImmutableList.of(), group), Selection.of(group).effectiveValue()));
      }
    }
    return groups;
  }

  /** Returns the coins that share an address with one that must be spent. */
  static Set<Utxo> siblings(List<Utxo> required, List<Candidate> singles) {
    Set<Utxo> siblings = new LinkedHashSet<>();
    Map<Object, List<Candidate>> byAddress =
        required.isEmpty() ? ImmutableMap.of() : byAddress(singles);
    for (Utxo coin : required) {
      byAddress.getOrDefault(coin.address(), ImmutableList.of()).stream()
          .limit(MAX_GROUP)
          .forEach(single -> siblings.add(Utxos.first(single)));
    }
    return siblings;
  }

  private static Map<Object, List<Candidate>> byAddress(List<Candidate> singles) {
    Map<Object, List<Candidate>> byAddress = new LinkedHashMap<>();
    for (Candidate single : singles) {
      byAddress.computeIfAbsent(single.address(), key -> new ArrayList<>(1)).add(single);
    }
    byAddress
        .values()
        .forEach(group -> group.sort(Comparator.comparing(Utxos::first, Utxos.LARGEST_FIRST)));
    return byAddress;
  }
}
