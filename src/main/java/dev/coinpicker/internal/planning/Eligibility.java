package dev.coinpicker.internal.planning;

import com.google.common.collect.Iterables;
import dev.coinpicker.LeftOut;
import dev.coinpicker.OwnChange;
import dev.coinpicker.internal.mempool.Mempool;
import dev.coinpicker.internal.settings.Setting;
import dev.coinpicker.internal.settings.Settings;
import dev.coinpicker.model.Payment;
import dev.coinpicker.model.Utxo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.bitcoinj.base.Address;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutPoint;
import org.jspecify.annotations.Nullable;

/** Decides which of a wallet's coins a payment may spend. */
public final class Eligibility {
  private final Settings settings;
  private final Set<TransactionOutPoint> frozen;
  private final Set<ByteBuffer> excluded = new HashSet<>();
  private final Coin unsolicitedBelow;
  private final int minDepth;
  private final @Nullable Predicate<Utxo> offeredByApp;
  private final Collection<TransactionOutPoint> planned;

  /**
   * Reads the rules.
   *
   * @param offeredByApp takes the place of the rules on confirmations
   * @param planned change that a follow-up may spend without waiting for a peer's announcement
   */
  public Eligibility(
      Settings settings,
      @Nullable Predicate<Utxo> offeredByApp,
      Collection<TransactionOutPoint> planned) {
    this.settings = settings;
    this.offeredByApp = offeredByApp;
    this.planned = planned;
    frozen = settings.get(Setting.FROZEN);
    unsolicitedBelow = settings.get(Setting.IGNORE_UNSOLICITED_BELOW);
    minDepth = settings.get(Setting.MIN_DEPTH);
    for (Address address : settings.get(Setting.EXCLUDED_ADDRESSES)) {
      excluded.add(ByteBuffer.wrap(Payment.of(address, Coin.ZERO).script()));
    }
  }

  /** Sorts the coins. The pre-added inputs must be among them. */
  public Pool sort(
      List<? extends WalletCoin> coins, Mempool mempool, List<TransactionOutPoint> preAdded) {
    Map<TransactionOutPoint, @Nullable Utxo> named = new LinkedHashMap<>();
    Iterables.concat(preAdded, settings.get(Setting.MUST_SPEND))
        .forEach(outPoint -> named.put(outPoint, null));
    List<Utxo> confirmed = new ArrayList<>(coins.size());
    List<Utxo> unconfirmed = new ArrayList<>();
    List<Exclusion> leftOut = new ArrayList<>();
    for (WalletCoin coin : coins) {
      LeftOut.Reason reason = forbidden(coin);
      if (!named.isEmpty() && named.containsKey(Utxos.outPoint(coin))) {
        if (reason != null) {
          throw cannotSpend(Utxos.outPoint(coin), reason.description());
        }
        named.put(Utxos.outPoint(coin), coin);
        continue;
      }
      reason = reason != null ? reason : unwanted(coin);
      if (reason != null) {
        leftOut.add(new Exclusion(coin, reason));
      } else {
        (coin.depth() >= Math.max(1, minDepth) ? confirmed : unconfirmed).add(coin);
      }
    }
    unconfirmed.sort(Utxos.LARGEST_FIRST);
    List<Utxo> required = Utxos.filter(named.values(), Objects::nonNull);
    Set<Utxo> admitted = mempool.admit(Iterables.concat(required, unconfirmed));
    named.forEach(
        (outPoint, coin) -> {
          if (!admitted.contains(coin)) {
            throw cannotSpend(
                outPoint,
                coin == null
                    ? "not an unspent, mature coin that this wallet can sign for"
                    : LeftOut.Reason.CHAIN_LIMIT.description());
          }
        });
    Utxos.<Utxo>filter(unconfirmed, coin -> !admitted.contains(coin))
        .forEach(coin -> leftOut.add(new Exclusion(coin, LeftOut.Reason.CHAIN_LIMIT)));
    return new Pool(
        required, confirmed, Utxos.filter(unconfirmed, admitted::contains), leftOut, mempool);
  }

  private static Refusal cannotSpend(TransactionOutPoint outPoint, String state) {
    return new Refusal.Unsupported(outPoint + " is pre-added or must-spend, but it is " + state);
  }

  /** The rules that hold even against a request that names the coin. */
  private LeftOut.@Nullable Reason forbidden(WalletCoin coin) {
    if (!coin.isSpendable()) {
      return LeftOut.Reason.UNSPENDABLE;
    }
    if (!frozen.isEmpty() && frozen.contains(Utxos.outPoint(coin))) {
      return LeftOut.Reason.FROZEN;
    }
    return !excluded.isEmpty() && excluded.contains(coin.address())
        ? LeftOut.Reason.EXCLUDED_ADDRESS
        : null;
  }

  private LeftOut.@Nullable Reason unwanted(WalletCoin coin) {
    if (coin.value().isLessThan(unsolicitedBelow) && !coin.isOwnChange()) {
      return LeftOut.Reason.UNSOLICITED;
    }
    if (offeredByApp != null) {
      return offeredByApp.test(coin) ? null : LeftOut.Reason.APP_SELECTOR;
    }
    return coin.depth() >= Math.max(1, minDepth) ? null : tooYoung(coin);
  }

  private LeftOut.@Nullable Reason tooYoung(WalletCoin coin) {
    if (!coin.isLive()) {
      return LeftOut.Reason.UNCONFIRMED;
    }
    if (!coin.isOwnChange()) {
      return minDepth == 0 ? null : LeftOut.Reason.UNCONFIRMED;
    }
    OwnChange rule = settings.get(Setting.OWN_CHANGE);
    if (rule == OwnChange.NEVER) {
      return LeftOut.Reason.UNCONFIRMED;
    }
    return coin.isAnnounced() || rule == OwnChange.ALWAYS || planned.contains(Utxos.outPoint(coin))
        ? null
        : LeftOut.Reason.NOT_BROADCAST;
  }
}
