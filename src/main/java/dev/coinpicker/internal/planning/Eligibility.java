package dev.coinpicker.internal.planning;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multimap;
import dev.coinpicker.LeftOut.Reason;
import dev.coinpicker.OwnChange;
import dev.coinpicker.internal.mempool.Exposure;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.mempool.Standing;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** Decides, coin by coin, which of a wallet's coins a payment may spend. */
public final class Eligibility {
  /**
   * The most that a stranger is taken to spend on learning which coins an address is joined with.
   */
  private static final Coin MAX_BAIT = Coin.valueOf(5_000);

  private final Settings settings;
  private final Guards guards;
  private final Mempool mempool;
  private final Scope scope;
  private final Coin unsolicitedBelow;
  private final int minDepth;
  private final boolean addsInputs;

  public Eligibility(Settings settings, Guards guards, Mempool mempool, Scope scope) {
    this.settings = settings;
    this.guards = guards;
    this.mempool = mempool;
    this.scope = scope;
    unsolicitedBelow = settings.get(Setting.IGNORE_UNSOLICITED_BELOW);
    minDepth = settings.get(Setting.MIN_DEPTH);
    addsInputs = settings.get(Setting.ADD_INPUTS);
  }

  /**
   * Sorts the coins. The pre-added inputs must be among them.
   *
   * @param outOfReach lists the wallet's other money, should an error have to name it
   */
  public Pool sort(
      List<? extends WalletCoin> coins,
      Exposure exposure,
      Supplier<Multimap<Reason, Utxo>> outOfReach) {
    Map<TransactionOutPoint, @Nullable WalletCoin> named = new LinkedHashMap<>();
    Iterables.concat(scope.preAdded, settings.get(Setting.MUST_SPEND))
        .forEach(outPoint -> named.put(outPoint, null));
    Map<Stage, List<Utxo>> stages = new TreeMap<>();
    ImmutableListMultimap.Builder<Reason, Utxo> leftOut = ImmutableListMultimap.builder();
    for (WalletCoin coin : coins) {
      if (!named.isEmpty() && named.containsKey(Utxos.outPoint(coin))) {
        named.put(Utxos.outPoint(coin), coin);
        continue;
      }
      Standing standing = coin.depth() > 0 ? null : mempool.standing(coin.txId());
      Stage trust = trust(coin, standing);
      Reason reason = forbidden(coin);
      reason = reason != null ? reason : unwanted(coin, standing, trust);
      if (reason != null) {
        leftOut.put(reason, coin);
      } else {
        Stage stage = coin.isFreed() ? Stage.FREED : isBait(coin) ? Stage.BAIT : trust;
        stages.computeIfAbsent(stage, none -> new ArrayList<>()).add(coin);
      }
    }
    List<Utxo> required = new ArrayList<>();
    named.forEach((outPoint, coin) -> required.add(checkNamed(outPoint, coin)));
    Refusal.refuseIf(
        !mempool.canCoexist(required),
        "The coins to be spent are in conflicting transactions, which cannot all confirm");
    return new Pool(required, stages, leftOut.build(), mempool, exposure, outOfReach);
  }

  private Stage trust(WalletCoin coin, @Nullable Standing standing) {
    if (coin.depth() >= Math.max(1, minDepth)) {
      return Stage.CONFIRMED;
    }
    boolean own = standing == null ? coin.isOwnChange() : standing == Standing.OWN;
    return own ? Stage.OWN_CHANGE : Stage.UNCONFIRMED;
  }

  private static boolean isBait(WalletCoin coin) {
    return !coin.value().isGreaterThan(MAX_BAIT) && coin.isOnUsedAddress() && !coin.isOwnChange();
  }

  private Utxo checkNamed(TransactionOutPoint outPoint, @Nullable WalletCoin coin) {
    Reason reason = coin == null ? null : forbidden(coin);
    if (coin != null && reason == null) {
      return coin;
    }
    String unknown = "not an unspent, mature coin that this wallet can sign for";
    String state = reason != null ? reason.description() : unknown;
    throw new Refusal.Unsupported(outPoint + " has to be spent, but it is " + state);
  }

  /** The rules that hold even against a request that names the coin. */
  private @Nullable Reason forbidden(WalletCoin coin) {
    return coin.isSpendable() ? guards.against(coin) : Reason.UNSPENDABLE;
  }

  private @Nullable Reason unwanted(WalletCoin coin, @Nullable Standing standing, Stage trust) {
    if (standing == Standing.CONFLICTING || standing == Standing.DEAD) {
      return Reason.CONFLICTING;
    }
    if (standing == Standing.TIME_LOCKED) {
      return Reason.TIME_LOCKED;
    }
    if (!addsInputs) {
      return Reason.NOT_NAMED;
    }
    if ((coin.value().isLessThan(unsolicitedBelow) && !coin.isOwnChange())
        || (standing != null && isBait(coin))) {
      return Reason.UNSOLICITED;
    }
    if (scope.offeredByApp != null) {
      return scope.offeredByApp.test(coin) ? null : Reason.APP_SELECTOR;
    }
    if (trust != Stage.OWN_CHANGE) {
      return trust == Stage.CONFIRMED || minDepth == 0 ? null : Reason.UNCONFIRMED;
    }
    OwnChange rule = settings.get(Setting.OWN_CHANGE);
    if (rule == OwnChange.NEVER) {
      return Reason.UNCONFIRMED;
    }
    boolean ready = rule == OwnChange.ALWAYS || coin.isAnnounced();
    return ready || scope.expected.contains(Utxos.outPoint(coin)) ? null : Reason.NOT_BROADCAST;
  }
}
