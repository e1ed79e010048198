package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multimaps;
import dev.coinpicker.model.Candidate;
import dev.coinpicker.model.Selection;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Joins the coins of an address, so that they are spent together. */
final class Grouping {
  /** Bitcoin Core's bound, so that one much-used address cannot outgrow a transaction. */
  private static final int MAX_GROUP = 100;

  private Grouping() {}

  /**
   * Returns the groups.
   *
   * @param remainders whether to offer what remains of an address after its full groups, which is
   *     the cheap way to spend from it
   */
  static List<Candidate> groups(List<Candidate> singles, boolean remainders) {
    List<Candidate> groups = new ArrayList<>();
    for (Collection<Candidate> address :
        Multimaps.index(singles, Candidate::address).asMap().values()) {
      for (List<Candidate> group : split(address)) {
        if (remainders || group.size() == Math.min(MAX_GROUP, address.size())) {
          List<Utxo> coins = Utxos.join(ImmutableList.of(), group);
          groups.add(Candidate.of(coins, Selection.of(group).effectiveValue()));
        }
      }
    }
    return groups;
  }

  /** Adds to the required coins the singles on their addresses, which it takes off that list. */
  static List<Utxo> withSiblings(List<Utxo> required, List<Candidate> singles) {
    Set<Candidate> siblings = new LinkedHashSet<>();
    Multimap<Object, Candidate> byAddress = Multimaps.index(singles, Candidate::address);
    required.forEach(
        coin -> split(byAddress.get(coin.address())).stream().limit(1).forEach(siblings::addAll));
    singles.removeIf(siblings::contains);
    return Utxos.join(required, siblings);
  }

  private static List<List<Candidate>> split(Collection<Candidate> address) {
    Comparator<Candidate> order = Comparator.comparing(Utxos::first, Utxos.LARGEST_FIRST);
    return Lists.partition(ImmutableList.sortedCopyOf(order, address), MAX_GROUP);
  }
}
