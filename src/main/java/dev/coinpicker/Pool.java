package dev.coinpicker;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.InsufficientMoneyException;

/** The coins of one payment, sorted by whether and when they may be spent. */
final class Pool {
  /** Pre-added and must-spend coins. */
  final List<Utxo> required = new ArrayList<>();

  final List<Utxo> confirmed = new ArrayList<>();

  /** Eligible, but spent only if the confirmed coins cannot pay. */
  final List<Utxo> unconfirmed = new ArrayList<>();

  final List<LeftOut> leftOut = new ArrayList<>();
  final Ancestry ancestry;

  Pool(Ancestry ancestry) {
    this.ancestry = ancestry;
  }

  List<Utxo> optional() {
    return unconfirmed.isEmpty()
        ? confirmed
        : Lists.newArrayList(Iterables.concat(confirmed, unconfirmed));
  }

  /**
   * Returns the error for a payment that lacks so much, naming money that is there but out of
   * reach.
   */
  InsufficientMoneyException shortage(long missing) {
    Map<LeftOut.Reason, Coin> unavailable = new EnumMap<>(LeftOut.Reason.class);
    leftOut.forEach(out -> unavailable.merge(out.reason(), out.coin().value(), Coin::add));
    StringBuilder message =
        new StringBuilder("Insufficient money: ").append(missing).append(" sat missing");
    unavailable.forEach(
        (reason, value) ->
            message.append("; ").append(value).append(" sat is ").append(reason.description()));
    return unavailable.values().stream().mapToLong(Coin::getValue).sum() >= missing
        ? new UnavailableMoneyException(Coin.valueOf(missing), message.toString(), unavailable)
        : new InsufficientMoneyException(Coin.valueOf(missing), message.toString());
  }
}
