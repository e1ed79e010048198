package dev.coinpicker.internal.sending;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.coinpicker.internal.planning.Refusal;
import dev.coinpicker.internal.planning.Utxos;
import dev.coinpicker.internal.reading.Snapshot;
import dev.coinpicker.internal.reading.WalletUtxo;
import dev.coinpicker.model.Utxo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.bitcoinj.base.BitcoinNetwork;
import org.bitcoinj.base.Coin;
import org.bitcoinj.core.TransactionOutPoint;
import org.bitcoinj.core.TransactionOutput;
import org.bitcoinj.wallet.CoinSelector;
import org.bitcoinj.wallet.SendRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The selector that the app had put on a request, which decides what coins are on offer. */
final class AppSelector {
  private static final Logger log = LoggerFactory.getLogger(AppSelector.class);

  /**
   * Each round adds a coin's fee, so a selector that still falls short is not going to get there.
   */
  private static final int MOST_ROUNDS = 100;

  private AppSelector() {}

  /**
   * Plans with all that the selector would spend. One that answers only for a target that it can
   * reach is then asked as bitcoinj asks it: for the payment, and again for what is missing.
   */
  static <T> T planning(
      @Nullable CoinSelector selector,
      Snapshot snapshot,
      SendRequest request,
      Function<@Nullable Predicate<Utxo>, T> plan) {
    if (selector == null) {
      return plan.apply(null);
    }
    Refusal.Shortage first;
    try {
      return plan.apply(everything(selector, snapshot, request.emptyWallet)::contains);
    } catch (Refusal.Shortage e) {
      first = e;
    }
    List<WalletUtxo> free =
        Utxos.filter(snapshot.coins, coin -> snapshot.guards.against(coin) == null);
    Set<TransactionOutPoint> preAdded = new HashSet<>(Requests.preAdded(request));
    free.removeIf(coin -> preAdded.contains(Utxos.outPoint(coin)));
    long target = Math.max(1, request.tx.getOutputSum().subtract(request.tx.getInputSum()).value);
    for (int round = 0; !request.emptyWallet && round < MOST_ROUNDS; round++) {
      Set<Utxo> offered = ask(selector, Coin.valueOf(target), free);
      long total = Utxos.value(offered);
      if (total < target) {
        break;
      }
      try {
        return plan.apply(offered::contains);
      } catch (Refusal.Shortage e) {
        target = total + e.missing.value;
      }
    }
    throw first;
  }

  /** Returns all that a selector would spend. Only a sweep gives it the right to refuse that. */
  static Set<Utxo> everything(CoinSelector selector, Snapshot snapshot, boolean sweeps) {
    try {
      return ask(selector, BitcoinNetwork.MAX_MONEY, snapshot.coins);
    } catch (RuntimeException e) {
      if (sweeps) {
        throw e;
      }
      log.debug("The request's selector does not list all that it would spend", e);
      return ImmutableSet.of();
    }
  }

  private static Set<Utxo> ask(CoinSelector selector, Coin target, List<WalletUtxo> coins) {
    Set<TransactionOutput> offered = Sets.newIdentityHashSet();
    offered.addAll(
        selector
            .select(target, new ArrayList<>(Lists.transform(coins, WalletUtxo::output)))
            .outputs());
    Set<Utxo> found = Sets.newIdentityHashSet();
    coins.stream().filter(coin -> offered.contains(coin.output)).forEach(found::add);
    return found;
  }
}
