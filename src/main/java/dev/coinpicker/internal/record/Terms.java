package dev.coinpicker.internal.record;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.Transaction;
import org.bitcoinj.core.TransactionOutput;

/** How a send was asked for, and which of its outputs are change. Immutable. */
public final class Terms {
  private static final String ONLY_THESE_COINS = "only";
  private static final String RECIPIENTS_PAY = "recipients";

  /**
   * For each payment in the app's order, and then for each change output, its rank by amount and
   * script. A rank is known before bitcoinj shuffles the outputs.
   */
  private final List<Integer> ranks;

  private final int paymentCount;

  /** The payments that bear the fee. A sweep names its one. */
  public final Set<Integer> bearers;

  /** Whether they were not named, so that a bump takes its increase from any change first. */
  public final boolean recipientsPay;

  /** Whether no coin may be added: a sweep, a consolidation, or a send of named coins only. */
  public final boolean onlyTheseCoins;

  /**
   * How many of the wallet's inputs, from the first on, it takes to conflict with every version.
   */
  public final int anchors;

  /** The inputs that are somebody else's, by their positions. */
  public final Map<Integer, Foreign> foreign;

  /** Somebody else's input, as it was priced. */
  public static final class Foreign {
    public final Coin value;
    public final int weight;

    public Foreign(Coin value, int weight) {
      this.value = value;
      this.weight = weight;
    }
  }

  /** Takes the outputs in their roles, and the rest as the fields describe it. */
  public Terms(
      List<TransactionOutput> payments,
      List<TransactionOutput> changes,
      Set<Integer> bearers,
      boolean recipientsPay,
      boolean onlyTheseCoins,
      int anchors,
      Map<Integer, Foreign> foreign) {
    List<Integer> sorted = Shape.sorted(ImmutableList.copyOf(Iterables.concat(payments, changes)));
    int[] inverse = new int[sorted.size()];
    IntStream.range(0, inverse.length).forEach(rank -> inverse[sorted.get(rank)] = rank);
    ranks = Ints.asList(inverse);
    paymentCount = payments.size();
    this.bearers = ImmutableSet.copyOf(bearers);
    this.recipientsPay = recipientsPay;
    this.onlyTheseCoins = onlyTheseCoins;
    this.anchors = anchors;
    this.foreign = ImmutableMap.copyOf(foreign);
  }

  /** Reads what {@link #fields} wrote. */
  Terms(Iterator<String> fields) {
    ranks = Page.list(fields.next(), Integer::valueOf);
    paymentCount = Integer.parseInt(fields.next());
    bearers = ImmutableSet.copyOf(Page.list(fields.next(), Integer::valueOf));
    List<String> flags = Page.list(fields.next(), flag -> flag);
    recipientsPay = flags.contains(RECIPIENTS_PAY);
    onlyTheseCoins = flags.contains(ONLY_THESE_COINS);
    anchors = Integer.parseInt(fields.next());
    ImmutableMap.Builder<Integer, Foreign> inputs = ImmutableMap.builder();
    for (List<String> parts : Page.list(fields.next(), Splitter.on(':')::splitToList)) {
      inputs.put(
          Integer.valueOf(parts.get(0)),
          new Foreign(Coin.valueOf(Long.parseLong(parts.get(1))), Integer.parseInt(parts.get(2))));
    }
    foreign = inputs.buildOrThrow();
  }

  List<Object> fields() {
    List<String> flags = new ArrayList<>();
    if (recipientsPay) {
      flags.add(RECIPIENTS_PAY);
    }
    if (onlyTheseCoins) {
      flags.add(ONLY_THESE_COINS);
    }
    List<String> inputs = new ArrayList<>();
    foreign.forEach(
        (position, input) -> inputs.add(position + ":" + input.value + ":" + input.weight));
    return ImmutableList.of(ranks, paymentCount, bearers, flags, anchors, inputs);
  }

  /** Returns where its transaction has the payments, in the order in which the app added them. */
  public List<Integer> payments(Transaction tx) {
    return positions(tx).subList(0, paymentCount);
  }

  /** Returns where its transaction has the change. */
  public List<Integer> changes(Transaction tx) {
    return positions(tx).subList(paymentCount, ranks.size());
  }

  private List<Integer> positions(Transaction tx) {
    return Lists.transform(ranks, Shape.sorted(tx.getOutputs())::get);
  }
}
