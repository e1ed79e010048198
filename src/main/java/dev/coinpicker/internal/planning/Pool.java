package dev.coinpicker.internal.planning;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimap;
import com.google.common.math.LongMath;
import dev.coinpicker.LeftOut.Reason;
import dev.coinpicker.internal.mempool.Exposure;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;

/** The coins of one payment, sorted by whether and when they may be spent. Immutable. */
public final class Pool {
  private static final ImmutableSet<Reason> PASSING =
      ImmutableSet.of(
          Reason.UNCONFIRMED,
          Reason.NOT_BROADCAST,
          Reason.HELD,
          Reason.NOT_NAMED,
          Reason.APP_SELECTOR);

  /** Pre-added and must-spend coins. */
  public final ImmutableList<Utxo> required;

  /** The other eligible coins, by the stage that first offers them. */
  final Map<Stage, List<Utxo>> stages;

  final Multimap<Reason, Utxo> leftOut;
  final Mempool mempool;
  final Exposure exposure;
  private final Supplier<Multimap<Reason, Utxo>> outOfReach;

  Pool(
      List<Utxo> required,
      Map<Stage, List<Utxo>> stages,
      Multimap<Reason, Utxo> leftOut,
      Mempool mempool,
      Exposure exposure,
      Supplier<Multimap<Reason, Utxo>> outOfReach) {
    this.required = ImmutableList.copyOf(required);
    this.stages = stages;
    this.leftOut = leftOut;
    this.mempool = mempool;
    this.exposure = exposure;
    this.outOfReach = outOfReach;
  }

  /** Returns coins that belong to no wallet, and so are all eligible. */
  public static Pool of(Collection<? extends Utxo> coins) {
    long sum = 0;
    for (Utxo coin : coins) {
      sum = LongMath.saturatedAdd(sum, Math.max(0, coin.value().value));
    }
    checkArgument(sum <= BitcoinNetwork.MAX_MONEY.value, "the coins exceed 21 million BTC");
    return new Pool(
        ImmutableList.of(),
        ImmutableMap.of(Stage.CONFIRMED, ImmutableList.copyOf(coins)),
        ImmutableListMultimap.of(),
        Mempool.EMPTY,
        Exposure.NONE,
        ImmutableListMultimap::of);
  }

  /** Returns this pool with other required coins. */
  public Pool requiring(List<Utxo> coins) {
    Set<Utxo> taken = new HashSet<>(coins);
    return new Pool(
        coins, only(coin -> !taken.contains(coin)), leftOut, mempool, exposure, outOfReach);
  }

  /** Returns this pool without its optional pending coins. */
  public Pool withoutPending() {
    ImmutableListMultimap.Builder<Reason, Utxo> more = ImmutableListMultimap.builder();
    more.putAll(leftOut).putAll(Reason.UNCONFIRMED, Utxos.filter(optional(), c -> c.depth() == 0));
    return new Pool(
        required, only(c -> c.depth() > 0), more.build(), mempool, exposure, outOfReach);
  }

  private Map<Stage, List<Utxo>> only(Predicate<Utxo> kept) {
    return Maps.transformValues(stages, coins -> Utxos.filter(coins, kept));
  }

  /** Returns this pool for adding up, where no one transaction is to spend it all. */
  public Pool forBalance() {
    return new Pool(required, stages, leftOut, mempool, Exposure.NONE, outOfReach);
  }

  public List<Utxo> optional() {
    return ImmutableList.copyOf(Iterables.concat(stages.values()));
  }

  /** Returns the optional coins but for bait, and those that some other payment could use. */
  Set<Utxo> usable() {
    Set<Utxo> coins = new HashSet<>();
    Maps.filterKeys(stages, stage -> stage != Stage.BAIT).values().forEach(coins::addAll);
    PASSING.forEach(reason -> coins.addAll(leftOut.get(reason)));
    return coins;
  }

  /** Adds up the money that a payment could not use. Of rival transactions, only one counts. */
  Map<Reason, Coin> unavailable(Multimap<Reason, Utxo> unused) {
    Multimap<Reason, Utxo> all = ArrayListMultimap.create(unused);
    all.putAll(outOfReach.get());
    List<Utxo> contested = Utxos.filter(all.values(), mempool::isContested);
    contested.sort(Utxos.LARGEST_FIRST);
    List<Utxo> counted = new ArrayList<>(required);
    for (Utxo coin : contested) {
      counted.add(coin);
      if (!mempool.canCoexist(counted)) {
        all.values().remove(counted.remove(counted.size() - 1));
      }
    }
    return new TreeMap<>(Maps.transformValues(all.asMap(), c -> Coin.valueOf(Utxos.value(c))));
  }
}
